import {
  binary,
  compare,
  contains,
  delitem,
  getitem,
  inPlace,
  setitem,
  truth,
  unary,
} from "./dispatch.js";
import {
  BINARY,
  type BinaryName,
  COMPARISON,
  type ComparisonName,
  namesOf,
  UNARY,
  type UnaryName,
} from "./operators.js";
import type {
  BinaryResult,
  ComparisonResult,
  InPlaceResult,
  ItemResult,
  ItemValue,
  Operand,
  UnaryResult,
} from "./result-types.js";

type OperatorFunctions = {
  readonly [Name in UnaryName]: <T>(operand: T) => UnaryResult<Name, T>;
} & {
  readonly [Name in BinaryName]: <L extends Operand, R extends Operand>(
    left: L,
    right: R,
  ) => BinaryResult<Name, L, R>;
} & {
  readonly [Name in BinaryName as `i${Name}`]: <L extends Operand, R extends Operand>(
    left: L,
    right: R,
  ) => InPlaceResult<Name, L, R>;
} & {
  readonly [Name in ComparisonName]: {
    <L extends Operand, R extends Operand>(left: L, right: R): ComparisonResult<Name, L, R>;
    (left: unknown, right: unknown): boolean;
  };
} & {
  /** `Boolean(value)` */
  readonly bool: (value: unknown) => boolean;
  /** `item in container`; the container comes first, as in Python. */
  readonly contains: (container: object, item: unknown) => boolean;
  /** `container[key]` */
  readonly getitem: <T, Key extends Operand>(container: T, key: Key) => ItemResult<T, Key>;
  /** `container[key] = value` */
  readonly setitem: <T, Key extends Operand>(
    container: T,
    key: Key,
    value: ItemValue<T, Key>,
  ) => void;
  /** `delete container[key]` */
  readonly delitem: (container: object, key: unknown) => void;
};

function createOperator(): OperatorFunctions {
  const functions = [
    ...namesOf(UNARY).map((name) => [name, (operand: unknown) => unary(name, operand)]),
    ...namesOf(BINARY).map((name) => [
      name,
      (left: unknown, right: unknown) => binary(name, left, right),
    ]),
    ...namesOf(BINARY).map((name) => [
      `i${name}`,
      (left: unknown, right: unknown) => inPlace(name, left, right),
    ]),
    ...namesOf(COMPARISON).map((name) => [
      name,
      (left: unknown, right: unknown) => compare(name, left, right),
    ]),
  ];
  return Object.freeze({
    ...Object.fromEntries(functions),
    bool: truth,
    contains,
    getitem,
    setitem,
    delitem,
  });
}

/** Each operator as a function: `operator.or(a, b)` is `a | b`, with or without the transformer. */
export const operator: OperatorFunctions = /* @__PURE__ */ createOperator();
