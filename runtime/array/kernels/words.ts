// kernels/ has the loops behind the array functions. V8 keeps a loop fast only while it sees one kind of typed array,
// so none of them specialises on a dtype. The bitwise ones in this file work on 32-bit words.
import { bytesOf } from "../block.js";
import type { Storage } from "../dtypes.js";
import { simd, simdCount } from "./simd.js";
import type { KernelName } from "./simd-module.js";

/** The whole words of some bytes, copied if they are not aligned. */
export function wordsOf(bytes: Uint8Array): Int32Array {
  const { buffer, byteOffset, length } = bytes.byteOffset % 4 === 0 ? bytes : bytes.slice();
  return new Int32Array(buffer, byteOffset, length >>> 2);
}

type WordLoop = (a: Int32Array, b: Int32Array, out: Int32Array) => void;

function andWords(a: Int32Array, b: Int32Array, out: Int32Array): void {
  for (let index = 0; index < out.length; index++) out[index] = a[index] & b[index];
}

function orWords(a: Int32Array, b: Int32Array, out: Int32Array): void {
  for (let index = 0; index < out.length; index++) out[index] = a[index] | b[index];
}

function xorWords(a: Int32Array, b: Int32Array, out: Int32Array): void {
  for (let index = 0; index < out.length; index++) out[index] = a[index] ^ b[index];
}

function flipWords(a: Int32Array, mask: number, out: Int32Array): void {
  for (let index = 0; index < out.length; index++) out[index] = a[index] ^ mask;
}

/** `out` must be aligned. The last one to three bytes go through the same loop, as one padded word. */
function byWords(
  name: KernelName,
  loop: WordLoop,
  left: Storage,
  right: Storage | number,
  result: Storage,
): void {
  const done = simd(
    name,
    bytesOf(left),
    typeof right === "number" ? right : bytesOf(right),
    bytesOf(result),
  );
  const [a, b, out] = [left, typeof right === "number" ? left : right, result].map((data) =>
    bytesOf(data).subarray(done),
  );
  loop(wordsOf(a), wordsOf(b), wordsOf(out));
  const whole = out.length - (out.length % 4);
  if (whole === out.length) return;
  const [lastA, lastB] = [a, b].map((bytes) => {
    const word = new Uint8Array(4);
    word.set(bytes.subarray(whole));
    return word;
  });
  loop(wordsOf(lastA), wordsOf(lastB), wordsOf(lastA));
  out.set(lastA.subarray(0, out.length - whole), whole);
}

export const and = (a: Storage, b: Storage, out: Storage): void =>
  byWords("and", andWords, a, b, out);
export const or = (a: Storage, b: Storage, out: Storage): void => byWords("or", orWords, a, b, out);
export const xor = (a: Storage, b: Storage, out: Storage): void =>
  byWords("xor", xorWords, a, b, out);

/** Flips every bit, or for booleans the lowest of each byte. */
export function flip(a: Storage, isBool: boolean, out: Storage): void {
  const mask = isBool ? 0x01010101 : -1;
  byWords("flip", (words, _, result) => flipWords(words, mask, result), a, mask, out);
}

/** How many of these bytes, each 0 or 1, are 1. */
export function countTrue(all: Uint8Array): number {
  let { done, count } = simdCount(all);
  const mask = all.subarray(done);
  const words = wordsOf(mask);
  for (let index = 0; index < words.length; index++)
    count += Math.imul(words[index], 0x01010101) >>> 24;
  for (let index = words.length * 4; index < mask.length; index++) count += mask[index];
  return count;
}
