// CPython's dispatch at run time, for the sites that types cannot settle and for `operator`.
import { NATIVE } from "./native.js";
import { isObject, type Method, methodOf, typeName, unsupportedOperands } from "./operands.js";
import {
  BINARY,
  type BinaryName,
  COMPARISON,
  type ComparisonName,
  isComparison,
  type MethodName,
  MIRROR,
  reflectionOf,
  tokenOf,
  UNARY,
  type UnaryName,
} from "./operators.js";
import { NotImplemented } from "./symbols.js";

type Invoke = (
  method: Method,
  name: MethodName,
  receiver: unknown,
  ...operands: unknown[]
) => unknown;

let invoke: Invoke = (method, _name, receiver, ...operands) => method.call(receiver, ...operands);

/** Lets a tracer see each method that is tried. Swapping the function leaves no test on the untraced path. */
export function interceptCalls(interceptor: Invoke): void {
  invoke = interceptor;
}

// The names are built once, since making them on each call would cost more than the dispatch.
const REFLECTED = Object.fromEntries(
  Object.keys(BINARY).map((name) => [name, `r${name}`]),
) as Record<BinaryName, MethodName>;
const IN_PLACE = Object.fromEntries(
  Object.keys(BINARY).map((name) => [name, `i${name}`]),
) as Record<BinaryName, MethodName>;

function attempt(name: MethodName, receiver: unknown, operand: unknown): unknown {
  const method = methodOf(receiver, name);
  if (method) return invoke(method, name, receiver, operand);
  if (name !== "ne") return NotImplemented;
  const equal = attempt("eq", receiver, operand);
  return equal === NotImplemented ? equal : !truth(equal);
}

/** Object literals belong to no class, so two of them are neither alike nor related. */
function classOf(value: unknown): object | undefined {
  const prototype = isObject(value) ? Object.getPrototypeOf(value) : null;
  return prototype === null || prototype === Object.prototype ? undefined : prototype;
}

function isStrictSubclass(derived: object | undefined, base: object | undefined): boolean {
  return (
    derived !== base &&
    base !== undefined &&
    Object.prototype.isPrototypeOf.call(base, derived as object)
  );
}

/** Primitives, and objects such as dates that say how to become one, keep JavaScript's meaning. */
function isNativeOperand(value: unknown): boolean {
  return (
    !isObject(value) ||
    (typeof value.valueOf === "function" && value.valueOf !== Object.prototype.valueOf)
  );
}

function afterAllDeclined(
  name: BinaryName | ComparisonName,
  token: string,
  left: unknown,
  right: unknown,
): unknown {
  const primitives = !isObject(left) && !isObject(right);
  if (!primitives && (name === "eq" || name === "ne")) return (left === right) === (name === "eq");
  const leftAnswered = methodOf(left, name) !== undefined;
  const concatenates =
    name === "add" && (typeof left === "string" || (typeof right === "string" && !leftAnswered));
  const answered = leftAnswered || methodOf(right, reflectionOf(name)) !== undefined;
  if (concatenates || (!answered && isNativeOperand(left) && isNativeOperand(right))) {
    return NATIVE[name](left as number, right as number);
  }
  if (!isComparison(name)) throw unsupportedOperands(token, left, right);
  throw new TypeError(
    `'${token}' not supported between instances of '${typeName(left)}' and '${typeName(right)}'`,
  );
}

export function unary(name: UnaryName, operand: unknown): unknown {
  const method = methodOf(operand, name);
  // JavaScript refuses `+1n`, and Python takes it.
  if (name === "pos" && typeof operand === "bigint") return operand;
  if (!method && isNativeOperand(operand)) return NATIVE[name](operand as number, 0);
  const result = method ? invoke(method, name, operand) : NotImplemented;
  if (result !== NotImplemented) return result;
  throw new TypeError(`bad operand type for unary ${UNARY[name]}: '${typeName(operand)}'`);
}

export function binary(
  name: BinaryName,
  left: unknown,
  right: unknown,
  token: string = BINARY[name],
): unknown {
  const reflected = REFLECTED[name];
  const leftClass = classOf(left);
  const rightClass = classOf(right);
  const rightFirst =
    isStrictSubclass(rightClass, leftClass) &&
    methodOf(right, reflected) !== methodOf(left, reflected);
  let result = rightFirst ? attempt(reflected, right, left) : NotImplemented;
  if (result === NotImplemented) result = attempt(name, left, right);
  const alike = leftClass !== undefined && leftClass === rightClass;
  if (result === NotImplemented && !rightFirst && !alike) result = attempt(reflected, right, left);
  return result === NotImplemented ? afterAllDeclined(name, token, left, right) : result;
}

export function inPlace(name: BinaryName, left: unknown, right: unknown): unknown {
  const result = attempt(IN_PLACE[name], left, right);
  return result === NotImplemented ? binary(name, left, right, `${BINARY[name]}=`) : result;
}

export function compare(name: ComparisonName, left: unknown, right: unknown): unknown {
  // As `== null` is never rewritten, no method is ever asked about a missing value.
  if ((left == null || right == null) && (name === "eq" || name === "ne"))
    return (left == null && right == null) === (name === "eq");
  const rightFirst = isStrictSubclass(classOf(right), classOf(left));
  let result = rightFirst ? attempt(MIRROR[name], right, left) : NotImplemented;
  if (result === NotImplemented) result = attempt(name, left, right);
  if (result === NotImplemented && !rightFirst) result = attempt(MIRROR[name], right, left);
  return result === NotImplemented ? afterAllDeclined(name, COMPARISON[name], left, right) : result;
}

/** Asks one method alone, where the types show that the other operand's method must not see this pair. */
export function oneSided(
  name: BinaryName | ComparisonName,
  asked: MethodName,
  side: "left" | "right",
  left: unknown,
  right: unknown,
): unknown {
  const result = side === "left" ? attempt(asked, left, right) : attempt(asked, right, left);
  return result === NotImplemented ? afterAllDeclined(name, tokenOf(name), left, right) : result;
}

export function truth(value: unknown): boolean {
  const method = methodOf(value, "bool");
  if (!method) return Boolean(value);
  const result = invoke(method, "bool", value);
  if (typeof result === "boolean") return result;
  throw new TypeError(
    `the bool method of '${typeName(value)}' should return a boolean, returned ${typeName(result)}`,
  );
}

export function contains(container: unknown, item: unknown): boolean {
  const method = methodOf(container, "contains");
  if (!method) return (item as PropertyKey) in (container as object);
  const result = invoke(method, "contains", container, item);
  if (result === NotImplemented) throw unsupportedOperands("in", item, container);
  return truth(result);
}

/** Runs an item method. An indexable object that lacks this one refuses, where JavaScript would touch a stray property. */
function item(
  name: "getitem" | "setitem" | "delitem",
  container: unknown,
  operands: unknown[],
  native: () => unknown,
): unknown {
  const method = methodOf(container, name);
  if (!method && (name === "getitem" || !methodOf(container, "getitem"))) return native();
  const result = method ? invoke(method, name, container, ...operands) : NotImplemented;
  if (result !== NotImplemented) return result;
  throw new TypeError(
    `'${typeName(container)}' does not support ${name} with a key of type '${typeName(operands[0])}'`,
  );
}

type Indexable = Record<PropertyKey, unknown>;

export function getitem(container: unknown, key: unknown): unknown {
  return item("getitem", container, [key], () => (container as Indexable)[key as PropertyKey]);
}

export function setitem(container: unknown, key: unknown, value: unknown): void {
  item("setitem", container, [key, value], () => {
    (container as Indexable)[key as PropertyKey] = value;
  });
}

export function delitem(container: unknown, key: unknown): void {
  item("delitem", container, [key], () => delete (container as Indexable)[key as PropertyKey]);
}
