// Moves rows of elements as plain bits, in units of up to 32, so that each loop sees at most three kinds of array.
import type { Storage } from "../dtypes.js";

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

export function gather(from: Units, rows: Float64Array, width: number, to: Units): void {
  for (let index = 0, next = 0; index < rows.length; index++) {
    for (let unit = 0; unit < width; unit++) to[next++] = from[rows[index] * width + unit];
  }
}

export function scatter(from: Units, rows: Float64Array, width: number, to: Units): void {
  for (let index = 0, next = 0; index < rows.length; index++) {
    for (let unit = 0; unit < width; unit++) to[rows[index] * width + unit] = from[next++];
  }
}
