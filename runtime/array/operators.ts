// The operators of an array. One table installs them, and the interface gives their types.
import { unsupportedOperands } from "../protocol/operands.js";
import { BINARY, COMPARISON, namesOf } from "../protocol/operators.js";
import { reflect } from "../values/value.js";
import type { Block } from "./block.js";
import { isArrayLike } from "./convert.js";
import type { DType } from "./dtypes.js";
import { elementwise } from "./elementwise.js";
import type { NDArray } from "./ndarray.js";
import { OPERATIONS } from "./operations.js";
import type {
  ArrayLike,
  Bitwise,
  Divided,
  KindOf,
  MaxRank,
  Promote,
  RankOf,
  Shifted,
} from "./types.js";

export interface ArrayOperators<D extends DType, R extends number> {
  /** `this | other`, element by element. */
  [Symbol.or]<Other extends ArrayLike>(
    other: Other,
  ): NDArray<Bitwise<D, KindOf<Other>>, MaxRank<R, RankOf<Other>>>;
  [Symbol.ror]<Other extends ArrayLike>(
    other: Other,
  ): NDArray<Bitwise<D, KindOf<Other>>, MaxRank<R, RankOf<Other>>>;
  /** Changes this array. */
  [Symbol.ior](other: ArrayLike): this;
  /** `this & other`, element by element. */
  [Symbol.and]<Other extends ArrayLike>(
    other: Other,
  ): NDArray<Bitwise<D, KindOf<Other>>, MaxRank<R, RankOf<Other>>>;
  [Symbol.rand]<Other extends ArrayLike>(
    other: Other,
  ): NDArray<Bitwise<D, KindOf<Other>>, MaxRank<R, RankOf<Other>>>;
  /** Changes this array. */
  [Symbol.iand](other: ArrayLike): this;
  /** `this ^ other`, element by element. */
  [Symbol.xor]<Other extends ArrayLike>(
    other: Other,
  ): NDArray<Bitwise<D, KindOf<Other>>, MaxRank<R, RankOf<Other>>>;
  [Symbol.rxor]<Other extends ArrayLike>(
    other: Other,
  ): NDArray<Bitwise<D, KindOf<Other>>, MaxRank<R, RankOf<Other>>>;
  /** Changes this array. */
  [Symbol.ixor](other: ArrayLike): this;
  /** `this << other`, element by element. */
  [Symbol.lshift]<Other extends ArrayLike>(
    other: Other,
  ): NDArray<Shifted<D, KindOf<Other>>, MaxRank<R, RankOf<Other>>>;
  [Symbol.rlshift]<Other extends ArrayLike>(
    other: Other,
  ): NDArray<Shifted<D, KindOf<Other>>, MaxRank<R, RankOf<Other>>>;
  /** Changes this array. */
  [Symbol.ilshift](other: ArrayLike): this;
  /** `this >> other`, element by element. */
  [Symbol.rshift]<Other extends ArrayLike>(
    other: Other,
  ): NDArray<Shifted<D, KindOf<Other>>, MaxRank<R, RankOf<Other>>>;
  [Symbol.rrshift]<Other extends ArrayLike>(
    other: Other,
  ): NDArray<Shifted<D, KindOf<Other>>, MaxRank<R, RankOf<Other>>>;
  /** Changes this array. */
  [Symbol.irshift](other: ArrayLike): this;
  /** `this + other`, element by element. */
  [Symbol.add]<Other extends ArrayLike>(
    other: Other,
  ): NDArray<Promote<D, KindOf<Other>>, MaxRank<R, RankOf<Other>>>;
  [Symbol.radd]<Other extends ArrayLike>(
    other: Other,
  ): NDArray<Promote<D, KindOf<Other>>, MaxRank<R, RankOf<Other>>>;
  /** Changes this array. */
  [Symbol.iadd](other: ArrayLike): this;
  /** `this - other`, element by element. */
  [Symbol.sub]<Other extends ArrayLike>(
    other: Other,
  ): NDArray<Promote<D, KindOf<Other>>, MaxRank<R, RankOf<Other>>>;
  [Symbol.rsub]<Other extends ArrayLike>(
    other: Other,
  ): NDArray<Promote<D, KindOf<Other>>, MaxRank<R, RankOf<Other>>>;
  /** Changes this array. */
  [Symbol.isub](other: ArrayLike): this;
  /** `this * other`, element by element. */
  [Symbol.mul]<Other extends ArrayLike>(
    other: Other,
  ): NDArray<Promote<D, KindOf<Other>>, MaxRank<R, RankOf<Other>>>;
  [Symbol.rmul]<Other extends ArrayLike>(
    other: Other,
  ): NDArray<Promote<D, KindOf<Other>>, MaxRank<R, RankOf<Other>>>;
  /** Changes this array. */
  [Symbol.imul](other: ArrayLike): this;
  /** `this / other`, element by element. */
  [Symbol.truediv]<Other extends ArrayLike>(
    other: Other,
  ): NDArray<Divided<D, KindOf<Other>>, MaxRank<R, RankOf<Other>>>;
  [Symbol.rtruediv]<Other extends ArrayLike>(
    other: Other,
  ): NDArray<Divided<D, KindOf<Other>>, MaxRank<R, RankOf<Other>>>;
  /** Changes this array. */
  [Symbol.itruediv](other: ArrayLike): this;
  /** The mask of `this == other`. */
  [Symbol.eq]<Other extends ArrayLike>(other: Other): NDArray<"bool", MaxRank<R, RankOf<Other>>>;
  /** The mask of `this != other`. */
  [Symbol.ne]<Other extends ArrayLike>(other: Other): NDArray<"bool", MaxRank<R, RankOf<Other>>>;
  /** The mask of `this < other`. */
  [Symbol.lt]<Other extends ArrayLike>(other: Other): NDArray<"bool", MaxRank<R, RankOf<Other>>>;
  /** The mask of `this <= other`. */
  [Symbol.le]<Other extends ArrayLike>(other: Other): NDArray<"bool", MaxRank<R, RankOf<Other>>>;
  /** The mask of `this > other`. */
  [Symbol.gt]<Other extends ArrayLike>(other: Other): NDArray<"bool", MaxRank<R, RankOf<Other>>>;
  /** The mask of `this >= other`. */
  [Symbol.ge]<Other extends ArrayLike>(other: Other): NDArray<"bool", MaxRank<R, RankOf<Other>>>;
}

const BINARY_NAMES = [
  "or",
  "and",
  "xor",
  "lshift",
  "rshift",
  "add",
  "sub",
  "mul",
  "truediv",
] as const;

export function installOperators(prototype: object, wrap: (block: Block) => Block): void {
  const define = (key: symbol, value: (this: Block, other: unknown) => unknown): void => {
    Object.defineProperty(prototype, key, { value, writable: true, configurable: true });
  };
  for (const name of [...BINARY_NAMES, ...namesOf(COMPARISON)]) {
    define(Symbol[name], function (other) {
      return isArrayLike(other)
        ? wrap(elementwise(OPERATIONS[name], [this, other]))
        : reflect(name, this, other);
    });
  }
  for (const name of BINARY_NAMES) {
    define(Symbol[`r${name}`], function (other) {
      if (!isArrayLike(other)) throw unsupportedOperands(BINARY[name], other, this);
      return wrap(elementwise(OPERATIONS[name], [other, this]));
    });
    define(Symbol[`i${name}`], function (other) {
      if (!isArrayLike(other)) throw unsupportedOperands(`${BINARY[name]}=`, this, other);
      elementwise(OPERATIONS[name], [this, other], { out: this });
      return this;
    });
  }
}
