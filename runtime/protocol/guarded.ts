// The operators as emitted code runs them. The types may only allow that an operand is tagged, so each operator looks
// first. If no operand is tagged it does exactly what JavaScript does, where `operator` would follow Python.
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
import { NATIVE } from "./native.js";
import { isObject, READER_FOR, shortened, typeName } from "./operands.js";
import { BINARY, COMPARISON, METHOD_NAMES, namesOf, UNARY } from "./operators.js";

// biome-ignore lint/suspicious/noExplicitAny: these functions stand for JavaScript's own operators, which take anything
type Anything = any;

/** A write as the user's own file performs it. Outside strict mode, one that fails is no error. */
export type NativeWrite = (container: Anything, key: Anything, value?: Anything) => unknown;

const SYMBOLS = /* @__PURE__ */ METHOD_NAMES.map((name) => Symbol[name]);

/** It asks with `in`, because a proxy such as a mock or an RPC client gives a function for any key that is read. */
export function isTagged(value: unknown): boolean {
  return isObject(value) && SYMBOLS.some((symbol) => symbol in value);
}

export function isTrue(value: unknown): boolean {
  return isObject(value) && Symbol.bool in value ? truth(value) : Boolean(value);
}

/** A number from a database is never equal to a set of flags, so `row.perm != Perm.none` would always grant. */
function refuseStoredForm(value: Anything, other: unknown): void {
  const reader = isTagged(value) && value[READER_FOR]?.(other);
  if (reader)
    throw new TypeError(
      `cannot compare a ${typeName(value)} value with its stored form, ${isObject(other) ? `a plain ${typeName(other)}` : shortened(other)}; first read that with ${reader}`,
    );
}

function guarding(
  name: keyof typeof NATIVE,
  dispatch: (left: unknown, right: unknown) => unknown,
): (left: Anything, right: Anything) => unknown {
  const native = NATIVE[name];
  return (left, right) =>
    isTagged(left) || isTagged(right) ? dispatch(left, right) : native(left, right);
}

function createGuarded(): Record<string, (...operands: Anything[]) => Anything> {
  const assign: NativeWrite = (container, key, value) => {
    container[key] = value;
  };
  const remove: NativeWrite = (container, key) => delete container[key];
  return {
    ...Object.fromEntries([
      ...namesOf(UNARY).map((name) => [name, guarding(name, (operand) => unary(name, operand))]),
      ...namesOf(BINARY).flatMap((name) => [
        [name, guarding(name, (left, right) => binary(name, left, right))],
        [`i${name}`, guarding(name, (left, right) => inPlace(name, left, right))],
      ]),
      ...namesOf(COMPARISON).map((name) => [
        name,
        guarding(name, (left, right) => {
          if (name === "eq" || name === "ne") {
            refuseStoredForm(left, right);
            refuseStoredForm(right, left);
          }
          return compare(name, left, right);
        }),
      ]),
    ]),
    bool: isTrue,
    contains: (container, item) =>
      isTagged(container) ? contains(container, item) : item in container,
    getitem: (container, key) => (isTagged(container) ? getitem(container, key) : container[key]),
    setitem: (container, key, value, native = assign) =>
      void (isTagged(container) ? setitem : native)(container, key, value),
    delitem: (container, key, native = remove) =>
      isTagged(container) ? (delitem(container, key) ?? true) : native(container, key),
    // `value++` gives the old value as a number, and a bigint takes no `+ 1`.
    numeric: (value) => (isTagged(value) ? value : value++),
    increment: (value) => (isTagged(value) ? binary("add", value, 1) : ++value),
    decrement: (value) => (isTagged(value) ? binary("sub", value, 1) : --value),
  };
}

export const guarded = /* @__PURE__ */ createGuarded();
