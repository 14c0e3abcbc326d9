declare module 'node-gyp-build' {
  function load(packageFolder: string): unknown;
  export = load;
}
