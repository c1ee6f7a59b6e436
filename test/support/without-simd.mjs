import { createRequire } from "node:module";

/** A second copy of the array library, which found no WebAssembly when it first looked. */
export function withoutSimd() {
  const arrays = createRequire(import.meta.url)("../../dist/cjs/runtime/array/index.js");
  const { WebAssembly } = globalThis;
  globalThis.WebAssembly = undefined;
  arrays.invert(new Uint8Array(100_000));
  globalThis.WebAssembly = WebAssembly;
  return arrays;
}
