import "../protocol/symbols.js";

export { binaryRepr } from "../values/binary-repr.js";
export { arange, array, asarray, full, ones, zeros } from "./creation.js";
export type { Casting, DType, Scalar } from "./dtypes.js";
export {
  bitwiseAnd,
  bitwiseOr,
  bitwiseXor,
  type ElementwiseOptions,
  invert,
  invert as bitwiseInvert,
  invert as bitwiseNot,
  isnan,
  leftShift,
  leftShift as bitwiseLeftShift,
  logicalNot,
  rightShift,
  rightShift as bitwiseRightShift,
} from "./functions.js";
export { type IsinOptions, in1d, isin } from "./isin.js";
export type { ArrayLike } from "./ndarray.js";
export { NDArray } from "./ndarray.js";
export { type PackOptions, packbits, type UnpackOptions, unpackbits } from "./packbits.js";
