// The same elements in another order or shape, or the same bytes as another dtype.
import { shortened } from "../protocol/operands.js";
import { type Block, bytesOf, checkAxis, copyOf, type Shape, shapeText, sizeOf } from "./block.js";
import { toShape } from "./convert.js";
import { checkDType, DTYPES, type DType } from "./dtypes.js";
import { stridesOf } from "./layout.js";
import { originOf, viewOf } from "./mirrors.js";

export function transposed(block: Block, given?: readonly number[]): Block {
  const { shape } = block;
  const order = Array.isArray(given)
    ? given.map((axis) => checkAxis(axis, shape))
    : (given ?? [...shape.keys()].reverse());
  if (order.length !== shape.length || new Set(order).size !== shape.length)
    throw new RangeError(
      `transpose takes a list with each axis of shape ${shapeText(shape)} once, not ${shortened(given)}`,
    );
  const strides = stridesOf(shape);
  const axes = order.map((axis) => ({ length: shape[axis], stride: strides[axis] }));
  return viewOf(block, { shape: axes.map(({ length }) => length), start: 0, axes });
}

/**
 * Whether a view can take the new shape without a copy. Wherever its elements are unevenly spaced now, a new axis must
 * end.
 */
function staysEven({ shape, data }: Block, lengths: Shape): boolean {
  const originAt = (place: number): number => originOf(data, place * data.BYTES_PER_ELEMENT);
  const ends = stridesOf(lengths);
  const steps = stridesOf(shape).filter((_, axis) => shape[axis] > 1);
  const gaps = steps.map((step) => (originAt(step) - originAt(0)) / step);
  return steps.every(
    (step, axis) => gaps[axis] === (gaps[axis + 1] ?? gaps[axis]) || ends.includes(step),
  );
}

export function reshaped(block: Block, shape: number | Shape): Block {
  const size = sizeOf(block.shape);
  const wanted: Shape = typeof shape === "number" ? [shape] : shape;
  const free = Array.isArray(wanted) ? wanted.indexOf(-1) : -1;
  const known = toShape(
    free < 0 ? wanted : wanted.map((length, axis) => (axis === free ? 1 : length)),
  );
  const lengths = known.map((length, axis) => (axis === free ? size / sizeOf(known) : length));
  if (!lengths.every(Number.isInteger) || sizeOf(lengths) !== size)
    throw new RangeError(`cannot reshape ${shapeText(block.shape)} to ${shapeText(wanted)}`);
  const { dtype, data } = size === 0 || staysEven(block, lengths) ? block : copyOf(block);
  return { dtype, shape: lengths, data };
}

export function reinterpreted({ dtype: from, shape, data }: Block, dtype: DType): Block {
  const size = DTYPES[checkDType(dtype)].bits / 8;
  const ratio = data.BYTES_PER_ELEMENT / size;
  const last = (shape.at(-1) as number) * ratio;
  const refusal = (why: string): RangeError =>
    new RangeError(`cannot view ${from} of shape ${shapeText(shape)} as ${dtype}: ${why}`);
  if (ratio !== 1 && !Number.isInteger(last))
    throw refusal("the last axis must hold a whole number of the new elements");
  if (data.byteOffset % size !== 0) throw refusal("its bytes are not aligned; copy it first");
  if (dtype === "bool" && bytesOf(data).some((byte) => byte > 1))
    throw refusal("a bool is a byte that is 0 or 1; use != 0");
  return {
    dtype,
    shape: ratio === 1 ? shape : [...shape.slice(0, -1), last],
    data: new (DTYPES[dtype].storage as Uint8ArrayConstructor)(
      data.buffer,
      data.byteOffset,
      data.length * ratio,
    ),
  };
}
