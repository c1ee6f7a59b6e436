// From JavaScript's values to blocks, and back.
import { typeName } from "../protocol/operands.js";
import {
  allocate,
  type Block,
  bigToFloat32,
  cast,
  type Shape,
  scalarAt,
  shapeText,
  sizeOf,
} from "./block.js";
import {
  DTYPES,
  type DType,
  dtypeOfStorage,
  isBig,
  isFloat,
  rangeOf,
  type Scalar,
  type Storage,
} from "./dtypes.js";

/** As in NumPy. It also ends the descent into a list that holds itself. */
const MAX_RANK = 64;

export function isScalar(value: unknown): value is Scalar {
  return typeof value === "number" || typeof value === "bigint" || typeof value === "boolean";
}

export function isBlock(value: unknown): value is Block {
  return (
    typeof value === "object" &&
    value !== null &&
    "dtype" in value &&
    ArrayBuffer.isView((value as Block).data)
  );
}

export function isArrayLike(value: unknown): boolean {
  return (
    isScalar(value) || isBlock(value) || Array.isArray(value) || dtypeOfStorage(value) !== undefined
  );
}

/** JavaScript has one kind of number, so a whole one stands for Python's `int`. */
export function isWhole(value: Scalar): boolean {
  return typeof value !== "number" || (Number.isSafeInteger(value) && !Object.is(value, -0));
}

/** A value as an element. Unlike a cast between arrays, it refuses an integer that the dtype cannot hold. */
function storer(dtype: DType): (value: Scalar) => number | bigint {
  if (dtype === "bool") return (value) => (value != 0 ? 1 : 0);
  if (isFloat(dtype))
    return (value) =>
      typeof value === "bigint" && dtype === "float32" && BigInt.asIntN(65, value) === value
        ? bigToFloat32(value)
        : Number(value);
  const [least, greatest] = isBig(dtype) ? rangeOf(dtype) : rangeOf(dtype).map(Number);
  return (value) => {
    const whole = typeof value === "bigint" ? value : Math.trunc(Number(value));
    if (!(whole >= least && whole <= greatest))
      throw new RangeError(
        `${value} is outside ${dtype}, which holds ${least} to ${greatest}; use a wider dtype, or astype to wrap`,
      );
    return isBig(dtype) ? BigInt(whole) : Number(whole);
  };
}

function inferDType(values: readonly Scalar[]): DType {
  if (values.length === 0 || !values.every(isWhole)) return "float64";
  if (values.every((value) => typeof value === "boolean")) return "bool";
  return values.some((value) => typeof value === "bigint" && value >= 1n << 63n)
    ? "uint64"
    : "int64";
}

/** The shape of nested lists, and their values in order. */
export function flatten(data: unknown): { shape: Shape; values: Scalar[] } {
  const listOf = (value: unknown): ArrayLike<unknown> | undefined => {
    const plain = isBlock(value) ? toNested(value) : value;
    return Array.isArray(plain) || dtypeOfStorage(plain)
      ? (plain as ArrayLike<unknown>)
      : undefined;
  };
  const shape: number[] = [];
  for (let list = listOf(data); list; list = listOf(list[0])) {
    if (shape.push(list.length) > MAX_RANK)
      throw new RangeError(`the lists are nested more than ${MAX_RANK} deep`);
  }
  const values: Scalar[] = [];
  const visit = (item: unknown, depth: number): void => {
    const value = isBlock(item) ? toNested(item) : item;
    if (depth === shape.length && isScalar(value)) return void values.push(value);
    const list = listOf(value);
    if (!list && !isScalar(value))
      throw new TypeError(`an array holds numbers, bigints and booleans, not ${typeName(value)}`);
    if (!list || list.length !== shape[depth]) {
      throw new RangeError(
        `the lists are ragged: the first items give the shape ${shapeText(shape)}, but at depth ${depth} there is ${list ? `a list of ${list.length}` : "a scalar"}`,
      );
    }
    for (let index = 0; index < list.length; index++) visit(list[index], depth + 1);
  };
  visit(data, 0);
  return { shape, values };
}

/** Arrays and typed arrays are shared, unless they must be cast. */
export function toBlock(value: unknown, dtype?: DType): Block {
  if (isBlock(value)) return cast(value, dtype ?? value.dtype);
  const stored = dtypeOfStorage(value);
  if (stored) {
    const { buffer, byteOffset, length } = value as Storage;
    const data = new (DTYPES[stored].storage as Uint8ArrayConstructor)(buffer, byteOffset, length);
    return cast({ dtype: stored, shape: [length], data }, dtype ?? stored);
  }
  const { shape, values } = flatten(value);
  const block = allocate(dtype ?? inferDType(values), shape);
  const store = storer(block.dtype);
  for (let index = 0; index < values.length; index++) block.data[index] = store(values[index]);
  return block;
}

export function toNested(block: Block, axis = 0, offset = 0): unknown {
  const { shape } = block;
  if (axis === shape.length) return scalarAt(block, offset);
  const step = sizeOf(shape.slice(axis + 1));
  return Array.from({ length: shape[axis] }, (_, index) =>
    toNested(block, axis + 1, offset + index * step),
  );
}

export function toShape(shape: number | Shape): Shape {
  const lengths = typeof shape === "number" ? [shape] : shape;
  if (
    Array.isArray(lengths) &&
    lengths.length <= MAX_RANK &&
    lengths.every((length) => Number.isSafeInteger(length) && length >= 0)
  )
    return [...lengths];
  throw new RangeError(
    `a shape is a length or a list of lengths, each a whole number from 0, not ${String(shape)}`,
  );
}

/** A misspelt option would otherwise be ignored, and the result silently wrong. */
export function checkOptions(name: string, options: object, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || isArrayLike(options))
    throw new TypeError(`the options of ${name} are an object, with any of ${known.join(", ")}`);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown)
    throw new TypeError(`${name} has no option '${unknown}'; its options are ${known.join(", ")}`);
}
