import "./symbols.js";
import type { MethodName } from "./operators.js";

export type Method = (this: unknown, ...operands: unknown[]) => unknown;

export function isObject(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}

/** Primitives never take part in the protocol, whatever their prototypes hold. */
export function methodOf(value: unknown, name: MethodName): Method | undefined {
  return isObject(value)
    ? ((value as Record<symbol, Method | null>)[Symbol[name]] ?? undefined)
    : undefined;
}

/** Names a shipped type in messages. `Symbol.toStringTag` would make deep comparisons take it for a built-in that they cannot read. */
export const TYPE_NAME = Symbol();

/** The method that gives the one interned object which a value, or a deep copy of it, stands for. */
export const ORIGINAL = Symbol.for("ts-dunder.original");

/** The method that names the reader to use, if its argument is a stored form of the type, such as a number. */
export const READER_FOR = Symbol.for("ts-dunder.readerFor");

/** A value's text, cut short for a message, since input from outside may have any length. */
export function shortened(value: unknown): string {
  const text = String(value);
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

type Tagged = Record<symbol, unknown>;

export function typeName(value: unknown): string {
  if (!isObject(value)) return value === null ? "null" : typeof value;
  const tag = (value as Tagged)[TYPE_NAME] ?? (value as Tagged)[Symbol.toStringTag];
  return typeof tag === "string" ? tag : value.constructor?.name || "object";
}

export function unsupportedOperands(token: string, left: unknown, right: unknown): TypeError {
  return new TypeError(
    `unsupported operand type(s) for ${token}: '${typeName(left)}' and '${typeName(right)}'`,
  );
}
