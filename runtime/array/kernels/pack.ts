import { simd } from "./simd.js";
import { wordsOf } from "./words.js";

/** 1 in each byte of the word that is not zero. */
function nonZeroBytes(word: number): number {
  return ((((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word) >>> 7) & 0x01010101;
}

/** Eight bytes to one. A multiplication gathers the low bit of four bytes into the top of the word. */
export function pack(all: Uint8Array, isBig: boolean, result: Uint8Array): void {
  const done = simd(isBig ? "packBig" : "packLittle", all, 0, result);
  const [bytes, out] = [all.subarray(done), result.subarray(done / 8)];
  const words = wordsOf(bytes);
  const whole = bytes.length >>> 3;
  const [gatherer, firstShift, secondShift] = isBig ? [0x08040201, 4, 0] : [0x01020408, 0, 4];
  for (let index = 0; index < whole; index++) {
    out[index] =
      Math.imul(
        (nonZeroBytes(words[2 * index]) << firstShift) |
          (nonZeroBytes(words[2 * index + 1]) << secondShift),
        gatherer,
      ) >>> 24;
  }
  if (whole === out.length) return;
  out[whole] = bytes
    .subarray(whole * 8)
    .reduce((packed, byte, bit) => (byte ? packed | (isBig ? 0x80 >> bit : 1 << bit) : packed), 0);
}

/** One byte to eight. Bits past the end of the input are zero. */
export function unpack(bytes: Uint8Array, isBig: boolean, out: Uint8Array): void {
  const length = Math.min(out.length, bytes.length * 8);
  const order = isBig ? 7 : 0;
  for (let index = 0; index < length; index++)
    out[index] = (bytes[index >>> 3] >> ((index & 7) ^ order)) & 1;
}
