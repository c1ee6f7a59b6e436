// Reading and assigning by a key.
import { isKeyTuple } from "../protocol/key-tuple.js";
import { isInteger } from "../values/integers.js";
import { Slice } from "../values/slice.js";
import {
  allocate,
  type Block,
  bytesOf,
  copyOf,
  elementsOf,
  overlaps,
  type Shape,
  sameShape,
  shapeText,
  sizeOf,
} from "./block.js";
import { broadcastTo } from "./broadcast.js";
import { toBlock } from "./convert.js";
import { DTYPES } from "./dtypes.js";
import { compress, expand, unitsOf } from "./kernels/rows.js";
import { countTrue } from "./kernels/words.js";
import { checkIndex, layoutOf, toIndexArray } from "./keys.js";
import { contiguous, transfer } from "./layout.js";
import { noteWrite, viewOf } from "./mirrors.js";

export function keysOf(key: unknown): readonly unknown[] {
  if (isKeyTuple(key)) return key;
  return [isInteger(key) || key === null || key instanceof Slice ? key : toIndexArray(key)];
}

/** The place of the one element that an integer for each axis names. */
export function elementAt({ shape }: Block, keys: readonly unknown[]): number | undefined {
  if (keys.length !== shape.length || !keys.every(isInteger)) return undefined;
  return keys.reduce<number>(
    (offset, key, axis) => offset * shape[axis] + checkIndex(key, shape, axis),
    0,
  );
}

/** Recognises a key that is one mask, which needs no list of offsets. The width of a row is in the kernels' units. */
function rowsUnderMask(
  block: Block,
  keys: readonly unknown[],
): { shape: Shape; width: number; rows: Uint8Array } | undefined {
  const mask = keys[0] as Block | null;
  if (keys.length !== 1 || mask?.dtype !== "bool") return undefined;
  const rest = block.shape.slice(mask.shape.length);
  if (!sameShape(mask.shape, block.shape.slice(0, mask.shape.length)))
    throw new RangeError(
      `a mask of shape ${shapeText(mask.shape)} does not match the leading axes of shape ${shapeText(block.shape)}`,
    );
  const rows = bytesOf((overlaps(mask, block) ? copyOf(mask) : mask).data);
  return {
    shape: [countTrue(rows), ...rest],
    width: sizeOf(rest) * (DTYPES[block.dtype].bits === 64 ? 2 : 1),
    rows,
  };
}

export function take(block: Block, keys: readonly unknown[]): Block {
  const masked = rowsUnderMask(block, keys);
  if (masked) {
    const result = allocate(block.dtype, masked.shape);
    compress(unitsOf(block.data), masked.rows, masked.width, unitsOf(result.data));
    return result;
  }
  const layout = layoutOf(block.shape, keys);
  if (layout.isView) return viewOf(block, layout);
  const result = allocate(block.dtype, layout.shape);
  transfer(block.data, layout, result.data, "out");
  return result;
}

/** As in NumPy, an array is cast without complaint, a scalar must fit, and leading axes of length 1 are dropped. */
function fitted(value: unknown, target: Block, shape: Shape): Block {
  const { dtype, shape: own, data } = toBlock(value, target.dtype);
  const extra = Math.max(0, own.length - shape.length);
  const block = broadcastTo(
    { dtype, data, shape: sizeOf(own.slice(0, extra)) === 1 ? own.slice(extra) : own },
    shape,
  );
  return overlaps(block, target) ? copyOf(block) : block;
}

export function put(block: Block, keys: readonly unknown[], value: unknown): void {
  const { data } = block;
  const masked = rowsUnderMask(block, keys);
  if (masked)
    expand(
      unitsOf(fitted(value, block, masked.shape).data),
      masked.rows,
      masked.width,
      unitsOf(data),
    );
  else {
    const layout = layoutOf(block.shape, keys);
    const source = fitted(value, block, layout.shape);
    const run = contiguous(block, layout);
    if (run) elementsOf(run).set(elementsOf(source));
    else transfer(data, layout, source.data, "in");
  }
  noteWrite(data);
}
