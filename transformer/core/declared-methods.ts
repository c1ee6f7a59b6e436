import { METHOD_NAMES, type MethodName } from "../../runtime/protocol/operators.js";

const NAMES = METHOD_NAMES.join("|");

// `Symbol.or`, `Symbol["or"]`, or a method whose key goes through an alias: `[S.or](`.
const MENTION = new RegExp(
  `\\bSymbol\\s*(?:\\.\\s*|\\[\\s*["'])(${NAMES})\\b|\\.(${NAMES})\\]\\??[(<:]`,
  "g",
);

/** The protocol methods that a text may declare. It errs towards too many, which only costs time. */
export function declaredMethods(text: string): MethodName[] {
  if (!text.includes("Symbol")) return [];
  return [
    ...new Set(Array.from(text.matchAll(MENTION), (match) => (match[1] ?? match[2]) as MethodName)),
  ];
}

/** Whether this is the runtime's declaration of the symbols. */
export function declaresSymbols(text: string): boolean {
  return text.includes("readonly notImplemented: unique symbol");
}
