// Compares integers of up to 32 bits with one number. Every comparison is the same loop: a test of a range.

import type { ComparisonName } from "../../protocol/operators.js";
import { type Block, bytesOf, type Elements } from "../block.js";
import { DTYPES, rangeOf } from "../dtypes.js";
import { simdWithin } from "./simd.js";

const CHUNK = 4096;

/** Four answers are stored as one word. */
function within(
  values: Int32Array,
  low: number,
  span: number,
  flip: number,
  out: Int32Array,
  at: number,
): void {
  const limit = span >>> 0;
  const count = values.length >> 2;
  for (let word = 0; word < count; word++) {
    const index = word << 2;
    out[at + word] =
      flip ^
      (+((values[index] - low) >>> 0 <= limit) |
        (+((values[index + 1] - low) >>> 0 <= limit) << 8) |
        (+((values[index + 2] - low) >>> 0 <= limit) << 16) |
        (+((values[index + 3] - low) >>> 0 <= limit) << 24));
  }
}

/** Returns undefined unless the array is long and holds such integers. The scalar must have the array's dtype. */
export function compareWithScalar(
  name: ComparisonName,
  { dtype, shape, data }: Block,
  scalar: Block,
): Block | undefined {
  const { kind, bits } = DTYPES[dtype];
  if (kind === "float" || bits > 32 || data.length < 64 || scalar.shape.length > 0)
    return undefined;
  const [least, greatest] = rangeOf(dtype).map(Number);
  const value = Number(scalar.data[0]);
  const [low, high] =
    name === "eq" || name === "ne"
      ? [value, value]
      : name === "le" || name === "gt"
        ? [least, value]
        : [value, greatest];
  const flip = name === "ne" || name === "gt" || name === "lt" ? 0x01010101 : 0;
  const out = new Int32Array(Math.ceil(data.length / 4));
  const chunk = new Int32Array(CHUNK);
  const done =
    bits === 32 ? simdWithin(bytesOf(data), low | 0, (high - low) | 0, flip, bytesOf(out)) : 0;
  for (let start = done; start < data.length; start += CHUNK) {
    const length = Math.min(CHUNK, data.length - start);
    const isDirect = bits === 32 && length === CHUNK;
    if (!isDirect) chunk.set((data as Elements).subarray(start, start + length));
    const values = isDirect
      ? new Int32Array(data.buffer, data.byteOffset + start * 4, CHUNK)
      : chunk.subarray(0, (length + 3) & ~3);
    within(values, low | 0, (high - low) | 0, flip, out, start / 4);
  }
  return { dtype: "bool", shape, data: new Uint8Array(out.buffer, 0, data.length) };
}
