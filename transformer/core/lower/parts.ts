// A site's replacement is a list of parts: generated text around pieces of the user's own.

import type { Operand, Site, Span } from "../sites/site.js";
import type { SourceInfo } from "../sites/source-info.js";

export type Part =
  | string
  /** The user's text, with the sites inside it lowered. Each piece of a site is used at most once. */
  | { readonly source: Span }
  /** The user's text once more, as it is. */
  | { readonly copy: Span }
  /** An expression with the type of an operand, which is where the next round asks for that type. */
  | { readonly of: Site; readonly operand: number; readonly parts: readonly Part[] };

/** An expression that a form is built from. */
export interface Expression {
  readonly parts: readonly Part[];
  /** Whether `[key]` may follow it without parentheses. */
  readonly isReceiver: boolean;
  /** How freely it may be reordered: a constant with anything, a name with another name, and the rest not at all. */
  readonly stability: "constant" | "name" | "none";
  readonly suspends: boolean;
  /** `super`, or a part of an optional chain: it cannot be wrapped in a call. */
  readonly inseparable?: boolean;
}

export function temporary(name: string): Expression {
  return { parts: [name], isReceiver: true, stability: "constant", suspends: false };
}

export function asReceiver({ parts, isReceiver }: Expression): readonly Part[] {
  return isReceiver ? parts : ["(", ...parts, ")"];
}

export function marked(site: Site, operand: number, parts: readonly Part[]): Part {
  return { of: site, operand, parts };
}

export function expressionOf(
  { text, constants, suspends }: SourceInfo,
  operand: Operand,
  part: Part,
  isReceiver: boolean,
): Expression {
  const written = text.slice(operand.start, operand.end);
  const isConstant =
    operand.form === "literal" ||
    operand.form === "this" ||
    (operand.form === "name" && constants.has(written));
  return {
    parts: operand.isComma ? ["(", part, ")"] : [part],
    isReceiver,
    stability: isConstant ? "constant" : operand.form === "name" ? "name" : "none",
    suspends: suspends(operand),
    inseparable: operand.isSuper,
  };
}

const LINE_BREAKING_TRIVIA =
  /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|(\/\/.*|\/\*[\s\S]*?\*\/|[\r\n\u2028\u2029]+)/g;

/** A copy of the user's text with its line breaks taken out, so that later lines keep their numbers. */
export function copyOf(text: string, { start, end }: Span): Part[] {
  const parts: Part[] = [];
  let from = start;
  for (const match of text.slice(start, end).matchAll(LINE_BREAKING_TRIVIA)) {
    if (!match[1] || (match[1].startsWith("/*") && !/[\r\n\u2028\u2029]/.test(match[1]))) continue;
    parts.push({ copy: { start: from, end: start + match.index } }, " ");
    from = start + match.index + match[0].length;
  }
  return [...parts, { copy: { start: from, end } }];
}

/** The comments and line breaks of text that a form drops. */
export function triviaOf(dropped: string): string {
  let trivia = "";
  for (const match of dropped.matchAll(LINE_BREAKING_TRIVIA)) {
    if (match[1])
      trivia +=
        match[1] +
        (/^[ \t]*/.exec(dropped.slice(match.index + match[0].length)) as RegExpExecArray)[0];
  }
  return trivia;
}
