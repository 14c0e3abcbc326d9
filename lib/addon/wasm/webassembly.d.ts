// What lanepack uses of WebAssembly. TypeScript declares it only together with the browser's globals.
declare namespace WebAssembly {
  // eslint-disable-next-line @typescript-eslint/no-extraneous-class
  class Module {
    constructor(bytes: Uint8Array);
  }

  class Instance {
    constructor(module: Module, imports: object);
    readonly exports: object;
  }

  interface Memory {
    readonly buffer: ArrayBuffer;
  }
}
