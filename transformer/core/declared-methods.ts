import { METHOD_NAMES, type MethodName, SYMBOL_PREFIX } from "../../runtime/protocol/operators.js";

const NAMES = METHOD_NAMES.join("|");

/** `const S = Symbol`, with the name in a group. */
export const SYMBOL_ALIAS = String.raw`\b(?:const|let|var)\s+([\w$]+)[^=;\n]*=\s*(?:globalThis\.)?Symbol\b(?!\s*[.(\[?])`;

// `Symbol.or`, `Symbol["or"]`, the symbol's description, or a method whose key goes through an alias: `[S.or](`.
const MENTION = new RegExp(
  String.raw`(?:\bSymbol\s*(?:\.\s*|\[\s*["'])|["']${SYMBOL_PREFIX})(${NAMES})\b|\.\s*(${NAMES})\s*\]\s*\??\s*[(<:=]`,
  "g",
);

// Any method may be spelled through these.
const ANY_METHOD = new RegExp(
  String.raw`\bexport\s+${SYMBOL_ALIAS}|\b(?:${NAMES})\b[^{}]*\}\s*=\s*(?:globalThis\.)?Symbol\b(?!\s*[.(\[])`,
);

/** The protocol methods that a text may declare. It errs towards too many, which only costs time. */
export function declaredMethods(text: string): readonly MethodName[] {
  if (!text.includes("Symbol")) return [];
  if (/=\s*(?:globalThis\.)?Symbol\b(?!\s*[.([])/.test(text) && ANY_METHOD.test(text))
    return METHOD_NAMES;
  return [
    ...new Set(Array.from(text.matchAll(MENTION), (match) => (match[1] ?? match[2]) as MethodName)),
  ];
}

/** Whether this is the runtime's declaration of the symbols. */
export function declaresSymbols(text: string): boolean {
  return text.includes("readonly notImplemented: unique symbol");
}
