import { shortened } from "../protocol/operands.js";
import { type Block, copyOf, type Shape, scalarAt, shapeText, sizeOf } from "./block.js";
import { checkListLength, isScalar, toBlock, toShape } from "./convert.js";
import { checkDType, type DType, dtypeOfStorage, isBig, isFloat, type Scalar } from "./dtypes.js";

/** What JSON has no number for is text: 64-bit integers, `NaN`, the infinities and `-0`. */
export interface ArrayJSON {
  readonly dtype: DType;
  readonly shape: Shape;
  readonly data: readonly (boolean | number | string)[];
}

export function toJSON(block: Block): ArrayJSON {
  checkListLength(block.data.length, block.shape);
  const data = Array.from({ length: block.data.length }, (_, index) => {
    const value = scalarAt(block, index);
    if (Object.is(value, -0)) return "-0";
    return typeof value === "boolean" || Number.isFinite(value)
      ? (value as boolean | number)
      : String(value);
  });
  return { dtype: block.dtype, shape: block.shape, data };
}

export function fromJSON(json: unknown): Block {
  const { dtype, shape, data } = (json ?? {}) as ArrayJSON;
  // What `structuredClone` makes of an array.
  const isCloned =
    dtypeOfStorage(data) === (dtype === "bool" ? "uint8" : dtype) && dtype !== undefined;
  if (!isCloned && !Array.isArray(data))
    throw new TypeError("the JSON form of an array is an object with dtype, shape and data");
  checkDType(dtype);
  const lengths = toShape(shape);
  if (data.length !== sizeOf(lengths))
    throw new RangeError(
      `the shape ${shapeText(lengths)} needs ${sizeOf(lengths)} elements, not ${data.length}`,
    );
  if (isCloned) return { ...copyOf(toBlock(data, dtype)), shape: lengths };
  const values = data.map((value: unknown): Scalar => {
    if (
      isScalar(value) &&
      (isFloat(dtype) || typeof value !== "number" || Number.isSafeInteger(value))
    )
      return value;
    if (typeof value === "string" && isBig(dtype) && /^-?\d+$/.test(value)) return BigInt(value);
    if (typeof value === "string" && isFloat(dtype) && /^(?:NaN|-?Infinity|-0)$/.test(value))
      return Number(value);
    throw new SyntaxError(
      `cannot read ${shortened(JSON.stringify(value))} as an element of dtype ${dtype}`,
    );
  });
  return { dtype, shape: lengths, data: toBlock(values, dtype).data };
}
