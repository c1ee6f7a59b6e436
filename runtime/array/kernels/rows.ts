// Moves rows of elements as plain bits, in units of up to 32, so that each loop sees at most three kinds of array.

import type { Storage } from "../dtypes.js";
import { countTrue } from "./words.js";

export type Units = Uint8Array | Uint16Array | Int32Array;

export function unitsOf({ buffer, byteOffset, byteLength, BYTES_PER_ELEMENT }: Storage): Units {
  if (BYTES_PER_ELEMENT >= 4) return new Int32Array(buffer, byteOffset, byteLength / 4);
  return BYTES_PER_ELEMENT === 2
    ? new Uint16Array(buffer, byteOffset, byteLength / 2)
    : new Uint8Array(buffer, byteOffset, byteLength);
}

/** Copies the rows whose mask is 1. Every row is written and only some are kept, since a random mask defeats branch prediction. */
export function compress(from: Units, mask: Uint8Array, width: number, to: Units): void {
  const { length } = to;
  if (width === 1) {
    for (let row = 0, next = 0; next < length; row++) {
      to[next] = from[row];
      next += mask[row];
    }
    return;
  }
  for (let row = 0, next = 0; next < length; row++) {
    for (let unit = 0; unit < width; unit++) to[next + unit] = from[row * width + unit];
    next += mask[row] * width;
  }
}

/** The reverse of `compress`. */
export function expand(from: Units, mask: Uint8Array, width: number, to: Units): void {
  for (let row = 0, next = 0; row < mask.length; row++) {
    if (mask[row]) for (let unit = 0; unit < width; unit++) to[row * width + unit] = from[next++];
  }
}

/** Copies the rows whose mask is 1 to the same places. */
export function copyWhere(from: Units, mask: Uint8Array, width: number, to: Units): void {
  for (let row = 0; row < mask.length; row++) {
    if (mask[row])
      for (let unit = row * width; unit < (row + 1) * width; unit++) to[unit] = from[unit];
  }
}

/** Rows of `width` units, at `(start + offset) * scale`. They are packed from `next` on. */
export interface Run {
  readonly offsets: Float64Array;
  readonly start: number;
  readonly scale: number;
  readonly width: number;
  readonly next: number;
}

/** Gives the next place in the packed array, as `scatter` does. */
export function gather(
  from: Units,
  { offsets, start, scale, width, next }: Run,
  to: Units,
): number {
  for (let index = 0; index < offsets.length; index++) {
    const first = (start + offsets[index]) * scale;
    for (let unit = 0; unit < width; unit++) to[next++] = from[first + unit];
  }
  return next;
}

export function scatter(
  from: Units,
  { offsets, start, scale, width, next }: Run,
  to: Units,
): number {
  for (let index = 0; index < offsets.length; index++) {
    const first = (start + offsets[index]) * scale;
    for (let unit = 0; unit < width; unit++) to[first + unit] = from[next++];
  }
  return next;
}

/** `a` where the mask is 1 and `b` elsewhere, with no branch. An element is `1 << shift` units. */
export function choose(mask: Uint8Array, a: Units, b: Units, shift: number, to: Units): void {
  if (to instanceof Int32Array)
    return chooseWords(mask, a as Int32Array, b as Int32Array, shift, to);
  for (let unit = 0; unit < to.length; unit++)
    to[unit] = b[unit] ^ ((a[unit] ^ b[unit]) & -mask[unit]);
}

/** This is a separate loop so that V8 sees only one kind of typed array in it. */
function chooseWords(
  mask: Uint8Array,
  a: Int32Array,
  b: Int32Array,
  shift: number,
  to: Int32Array,
): void {
  for (let word = 0; word < to.length; word++)
    to[word] = b[word] ^ ((a[word] ^ b[word]) & -mask[word >>> shift]);
}

/** As in `compress`, every place is written and only some are kept. */
export function offsetsOfTrue(mask: Uint8Array, stride: number): Float64Array {
  const offsets = new Float64Array(countTrue(mask));
  for (let row = 0, next = 0; next < offsets.length; row++) {
    offsets[next] = row * stride;
    next += mask[row];
  }
  return offsets;
}

/** The positions of the true elements as 64-bit integers, of which only the low words need writing. */
export function positionsOfTrue(mask: Uint8Array): BigInt64Array {
  const words = new Int32Array(2 * countTrue(mask));
  for (let row = 0, next = 0; next < words.length; row++) {
    words[next] = row;
    next += mask[row] << 1;
  }
  return new BigInt64Array(words.buffer);
}
