import { type Block, type Shape, scalarAt, shapeText, sizeOf } from "./block.js";
import { isScalar, toBlock, toShape } from "./convert.js";
import { checkDType, type DType, isBig, isFloat, type Scalar } from "./dtypes.js";

/** What JSON has no number for is text: 64-bit integers, `NaN`, the infinities and `-0`. */
export interface ArrayJSON {
  readonly dtype: DType;
  readonly shape: Shape;
  readonly data: readonly (boolean | number | string)[];
}

export function toJSON(block: Block): ArrayJSON {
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
  if (!Array.isArray(data))
    throw new TypeError("the JSON form of an array is an object with dtype, shape and data");
  checkDType(dtype);
  const lengths = toShape(shape);
  if (data.length !== sizeOf(lengths))
    throw new RangeError(
      `the shape ${shapeText(lengths)} needs ${sizeOf(lengths)} elements, not ${data.length}`,
    );
  const values = data.map((value: unknown): Scalar => {
    if (
      isScalar(value) &&
      (isFloat(dtype) || typeof value !== "number" || Number.isSafeInteger(value))
    )
      return value;
    if (typeof value === "string" && isBig(dtype) && /^-?\d+$/.test(value)) return BigInt(value);
    if (typeof value === "string" && isFloat(dtype) && /^(?:NaN|-?Infinity|-0)$/.test(value))
      return Number(value);
    throw new SyntaxError(`cannot read ${JSON.stringify(value)} as an element of dtype ${dtype}`);
  });
  return { dtype, shape: lengths, data: toBlock(values, dtype).data };
}
