// WebAssembly SIMD for long runs of bytes. Arrays live outside the module's memory, so each chunk is copied in and
// out; it stays in the cache meanwhile.
import { assemble, CHUNK, type KernelName, SPAN, VECTOR } from "./simd-module.js";

type Kernel = (length: number, argument: number) => void;

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (
    module: object,
  ) => { exports: Record<KernelName, Kernel> & { memory: { buffer: ArrayBuffer } } };
};

/** For fewer bytes than this, setting up costs more than SIMD saves. */
const SHORTEST = 4096;

let loaded:
  | { readonly kernels: Record<KernelName, Kernel>; readonly memory: Uint8Array }
  | false
  | undefined;

function instantiate(): NonNullable<typeof loaded> {
  try {
    const { exports: kernels } = new WebAssembly.Instance(new WebAssembly.Module(assemble()));
    return { kernels, memory: new Uint8Array(kernels.memory.buffer) };
  } catch {
    // A content security policy or an old engine forbids it, and the word loops do all the work.
    return false;
  }
}

/** The module is made only once an input is long enough to want it. */
function machineFor(bytes: Uint8Array, shortest: number): NonNullable<typeof loaded> {
  if (bytes.length < shortest) return false;
  loaded ??= instantiate();
  return loaded;
}

/** Copies the whole vectors of some bytes in, a chunk at a time, and says how many bytes they were. */
function feed(
  memory: Uint8Array,
  bytes: Uint8Array,
  run: (start: number, length: number) => void,
): number {
  const whole = bytes.length - (bytes.length % VECTOR);
  for (let start = 0; start < whole; start += CHUNK) {
    const length = Math.min(CHUNK, whole - start);
    memory.set(bytes.subarray(start, start + length));
    run(start, length);
  }
  return whole;
}

/** Runs a kernel over the start of `a`, and says how many of its bytes are done. */
export function simd(
  name: KernelName,
  a: Uint8Array,
  other: Uint8Array | number,
  out: Uint8Array,
): number {
  const machine = machineFor(a, SHORTEST);
  if (!machine) return 0;
  const { kernels, memory } = machine;
  return feed(memory, a, (start, length) => {
    if (typeof other !== "number") memory.set(other.subarray(start, start + length), CHUNK);
    kernels[name](length, typeof other === "number" ? other : 0);
    if (name === "packBig" || name === "packLittle")
      out.set(memory.subarray(CHUNK, CHUNK + length / 8), start / 8);
    else out.set(memory.subarray(0, length), start);
  });
}

/** Counts the bytes that are not zero, in as many from the start as it says are done. */
export function simdCount(bytes: Uint8Array): { done: number; count: number } {
  const machine = machineFor(bytes, SHORTEST);
  if (!machine) return { done: 0, count: 0 };
  const { kernels, memory } = machine;
  const result = new Int32Array(memory.buffer, CHUNK, 1);
  let count = 0;
  const done = feed(memory, bytes, (_, length) => {
    kernels.count(length, 0);
    count += result[0];
  });
  return { done, count };
}

/** Tests whole chunks of 32-bit integers against a range, and says how many integers are done. */
export function simdWithin(
  bytes: Uint8Array,
  low: number,
  span: number,
  flip: number,
  out: Uint8Array,
): number {
  const machine = machineFor(bytes, CHUNK);
  if (!machine) return 0;
  const { kernels, memory } = machine;
  new Int32Array(memory.buffer, SPAN).fill(span, 0, 4).fill(flip, 4);
  const answers = memory.subarray(CHUNK, CHUNK + CHUNK / 4);
  const whole = bytes.length - (bytes.length % CHUNK);
  for (let start = 0; start < whole; start += CHUNK) {
    memory.set(bytes.subarray(start, start + CHUNK));
    kernels.within(answers.length, low);
    out.set(answers, start / 4);
  }
  return whole / 4;
}
