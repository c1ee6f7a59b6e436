import { shortened } from "../protocol/operands.js";
import { type Integer, isInteger } from "./integers.js";

type Bound = Integer | null;

function checked(bound: unknown, what: string): number | null {
  if (bound === null || bound === undefined) return null;
  if (isInteger(bound) && Number.isInteger(Number(bound))) return Number(bound);
  throw new TypeError(`the ${what} of a slice is an integer or null, not ${shortened(bound)}`);
}

/** Python's `start:stop:step`. Make one with `slice`. */
export class Slice {
  readonly start: number | null;
  readonly stop: number | null;
  readonly step: number | null;

  constructor(start?: Bound, stop?: Bound, step?: Bound) {
    this.start = checked(start, "start");
    this.stop = checked(stop, "stop");
    this.step = checked(step, "step");
    Object.freeze(this);
  }

  /** As in Python: the arguments of the `range` that this picks from a sequence of this length. */
  indices(length: number): [start: number, stop: number, step: number] {
    const step = this.step ?? 1;
    if (step === 0) throw new RangeError("the step of a slice must not be 0");
    const [least, greatest] = step < 0 ? [-1, length - 1] : [0, length];
    const clamped = (bound: number | null, open: number): number =>
      bound === null
        ? open
        : Math.min(Math.max(bound < 0 ? bound + length : bound, least), greatest);
    return [
      clamped(this.start, step < 0 ? greatest : least),
      clamped(this.stop, step < 0 ? least : greatest),
      step,
    ];
  }

  toString(): string {
    return `slice(${this.start}, ${this.stop}, ${this.step})`;
  }
}

/** `:stop`. With no argument or `null`, it is `:`. */
export function slice(stop?: Bound): Slice;
/** `start:stop:step`, with `null` for an open end. */
export function slice(start: Bound, stop: Bound, step?: Bound): Slice;
export function slice(...bounds: (Bound | undefined)[]): Slice {
  return bounds.length < 2 ? new Slice(null, bounds[0]) : new Slice(...bounds);
}

/** The positions that a slice picks. */
export function positionsOf(
  picked: Slice,
  length: number,
): { start: number; step: number; count: number } {
  const [start, stop, step] = picked.indices(length);
  return { start, step, count: Math.max(0, Math.ceil((stop - start) / step)) };
}
