// Modules that rollup.config.mjs provides.

declare module "build:worker-program" {
  const source: string;
  export default source;
}

declare module "build:kernel.wasm" {
  const compiled: WebAssembly.Module;
  export default compiled;
}
