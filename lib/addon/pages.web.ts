// pages.ts advises the operating system, which the web cannot.

export const keepIfHighest: (array: ArrayBufferView, height: number) => void = () => undefined;

export const advised: <View extends ArrayBufferView>(fresh: View, size: number) => View = (fresh) => fresh;
