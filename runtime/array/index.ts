// array/ is `ts-dunder/array`: NumPy's arrays and masks, with its dtypes, broadcasting and indexing.
import "../protocol/symbols.js";

export { binaryRepr } from "../values/binary-repr.js";
export { Slice, slice } from "../values/slice.js";
export {
  arange,
  array,
  asarray,
  concatenate,
  full,
  ones,
  onesLike,
  zeros,
  zerosLike,
} from "./creation.js";
export type { Casting, DType, Scalar } from "./dtypes.js";
export {
  bitwiseAnd,
  bitwiseCount,
  bitwiseOr,
  bitwiseXor,
  type ElementwiseOptions,
  invert,
  invert as bitwiseInvert,
  invert as bitwiseNot,
  isnan,
  leftShift,
  leftShift as bitwiseLeftShift,
  logicalAnd,
  logicalNot,
  logicalOr,
  logicalXor,
  rightShift,
  rightShift as bitwiseRightShift,
} from "./functions.js";
export { type IsinOptions, in1d, isin } from "./isin.js";
export type { ArrayLike } from "./ndarray.js";
export { NDArray } from "./ndarray.js";
export { type PackOptions, packbits, type UnpackOptions, unpackbits } from "./packbits.js";
export { arrayEqual, countNonzero, nonzero, unique, where } from "./searching.js";
