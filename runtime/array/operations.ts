// NumPy's universal functions: the dtype that each computes in, and its kernel.

import type { ComparisonName } from "../protocol/operators.js";
import { allocate, type Block } from "./block.js";
import { type DType, isFloat, type Storage } from "./dtypes.js";
import { type NumericName, numeric } from "./kernels/numeric.js";
import { and, flip, or, xor } from "./kernels/words.js";

export interface Operation {
  /** The operator or function as messages name it. */
  readonly name: string;
  /** The dtype to compute in, given that of the promoted operands. */
  loopFor(dtype: DType): DType;
  /** A test gives a mask, and compares integers exactly whatever their dtypes. */
  readonly isTest?: boolean;
  /** The dtype of the result, if it is neither a mask nor the one that it is computed in. */
  readonly gives?: DType;
  /** Whether the operation asks each operand only if it is zero, as the logical ones do. */
  readonly isLogical?: boolean;
  readonly comparison?: ComparisonName;
  run(a: Block, b: Block, out: Storage): void;
}

function integral(name: string, run: Operation["run"], forBool: DType = "bool"): Operation {
  const loopFor = (dtype: DType): DType => {
    if (isFloat(dtype))
      throw new TypeError(
        `${name} takes integers and booleans only, and its operands come to ${dtype}; convert them with astype`,
      );
    return dtype === "bool" ? forBool : dtype;
  };
  return { name, loopFor, run };
}

const kernel =
  (name: NumericName): Operation["run"] =>
  (a, b, out) =>
    numeric(name, a, b, out);

/** On booleans NumPy's `+` is `|` and its `*` is `&`. */
function arithmetic(name: string, numbers: NumericName, booleans?: typeof and): Operation {
  const loopFor = (dtype: DType): DType => {
    if (dtype === "bool" && !booleans)
      throw new TypeError(`${name} does not take bool; use ^ or ~, or convert with astype`);
    return dtype;
  };
  return {
    name,
    loopFor,
    run: (a, b, out) =>
      a.dtype === "bool" ? booleans?.(a.data, b.data, out) : numeric(numbers, a, b, out),
  };
}

function test(name: string, run: Operation["run"]): Operation {
  return { name, loopFor: (dtype) => dtype, isTest: true, run };
}

function comparing(name: string, comparison: ComparisonName, run: Operation["run"]): Operation {
  return { ...test(name, run), comparison };
}

function logical(name: string, combine: typeof and): Operation {
  return { ...test(name, (a, b, out) => combine(a.data, b.data, out)), isLogical: true };
}

const notBool = (dtype: DType): DType => (dtype === "bool" ? "int8" : dtype);

function power(base: Block, exponent: Block, out: Storage): void {
  if (!isFloat(exponent.dtype) && exponent.data.some((each: number | bigint) => each < 0))
    throw new RangeError("an integer cannot be raised to a negative power; convert it with astype");
  numeric("pow", base, exponent, out);
}

export const OPERATIONS = {
  invert: integral("invert", (a, _, out) => flip(a.data, a.dtype === "bool", out)),
  and: integral("bitwiseAnd", (a, b, out) => and(a.data, b.data, out)),
  or: integral("bitwiseOr", (a, b, out) => or(a.data, b.data, out)),
  xor: integral("bitwiseXor", (a, b, out) => xor(a.data, b.data, out)),
  lshift: integral("leftShift", kernel("lshift"), "int8"),
  rshift: integral("rightShift", kernel("rshift"), "int8"),
  add: arithmetic("+", "add", or),
  sub: arithmetic("-", "sub"),
  mul: arithmetic("*", "mul", and),
  neg: arithmetic("unary -", "neg"),
  mod: { name: "%", loopFor: notBool, run: kernel("mod") },
  pow: { name: "**", loopFor: notBool, run: power },
  count: { ...integral("bitwiseCount", kernel("count"), "int8"), gives: "uint8" },
  logicalAnd: logical("logicalAnd", and),
  logicalOr: logical("logicalOr", or),
  logicalXor: logical("logicalXor", xor),
  truediv: {
    name: "/",
    loopFor: (dtype) => (isFloat(dtype) ? dtype : "float64"),
    run: kernel("truediv"),
  },
  eq: comparing("==", "eq", kernel("eq")),
  ne: comparing("!=", "ne", kernel("ne")),
  lt: comparing("<", "lt", kernel("lt")),
  le: comparing("<=", "le", kernel("le")),
  gt: comparing(">", "gt", (a, b, out) => numeric("lt", b, a, out)),
  ge: comparing(">=", "ge", (a, b, out) => numeric("le", b, a, out)),
  isnan: test("isnan", (a, _, out) => numeric("ne", a, a, out)),
  logicalNot: test("logicalNot", (a, _, out) =>
    a.dtype === "bool"
      ? flip(a.data, true, out)
      : numeric("eq", a, allocate(a.dtype, a.shape), out)),
} satisfies Record<string, Operation>;
