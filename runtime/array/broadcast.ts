import {
  allocate,
  type Block,
  elementsOf,
  type Shape,
  sameShape,
  shapeText,
  sizeOf,
} from "./block.js";

export function broadcastShape(shapes: readonly Shape[]): Shape {
  const rank = Math.max(...shapes.map(({ length }) => length));
  return Array.from({ length: rank }, (_, axis) => {
    const lengths = new Set(
      shapes
        .map((shape) => shape[axis - rank + shape.length] ?? 1)
        .filter((length) => length !== 1),
    );
    if (lengths.size > 1)
      throw new RangeError(
        `the shapes ${shapes.map(shapeText).join(" and ")} do not broadcast: from the last axis on, lengths must be equal or 1`,
      );
    return [...lengths][0] ?? 1;
  });
}

/** Broadcasts a block to a shape. It is copied, with its elements repeated, unless it has as many elements already. */
export function broadcastTo(block: Block, shape: Shape): Block {
  if (!sameShape(broadcastShape([block.shape, shape]), shape))
    throw new RangeError(
      `the shape ${shapeText(block.shape)} does not broadcast to ${shapeText(shape)}`,
    );
  if (sizeOf(shape) === block.data.length) return { dtype: block.dtype, shape, data: block.data };
  const result = allocate(block.dtype, shape);
  const [from, to] = [elementsOf(block), elementsOf(result)];
  const own = shape.map((_, axis) => block.shape[axis - shape.length + block.shape.length] ?? 1);
  const [fromSizes, toSizes] = [own, shape].map((each) =>
    [...each, 1].map((_, axis) => sizeOf(each.slice(axis))),
  );

  const write = (axis: number, source: number, target: number): void => {
    const size = toSizes[axis];
    if (fromSizes[axis] === 1) to.fill(from[source], target, target + size);
    else if (fromSizes[axis] === size) to.set(from.subarray(source, source + size), target);
    else if (own[axis] === 1) {
      write(axis + 1, source, target);
      for (let done = toSizes[axis + 1]; done < size; done *= 2)
        to.copyWithin(target + done, target, target + Math.min(done, size - done));
    } else
      for (let index = 0; index < shape[axis]; index++)
        write(axis + 1, source + index * fromSizes[axis + 1], target + index * toSizes[axis + 1]);
  };
  if (to.length > 0) write(0, 0, 0);
  return result;
}
