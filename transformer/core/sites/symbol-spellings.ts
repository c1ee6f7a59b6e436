// The ways in which a file may name a protocol symbol.
import type ts from "typescript";
import {
  METHOD_NAMES,
  type MethodName,
  SYMBOL_PREFIX,
} from "../../../runtime/protocol/operators.js";
import { SYMBOL_ALIAS } from "../declared-methods.js";
import type { Syntax } from "./syntax.js";

const PROTOCOL_NAMES: ReadonlySet<string> = new Set(METHOD_NAMES);
const NAMES = METHOD_NAMES.join("|");
const SYMBOL = String.raw`(?:globalThis\s*\.\s*)?Symbol`;
const DESTRUCTURED = new RegExp(String.raw`\{([^{}]*)\}\s*=\s*${SYMBOL}\b(?!\s*[.(\[])`, "g");
const ONE_SYMBOL = String.raw`${SYMBOL}\s*(?:\.\s*(?:${NAMES})\b|\[\s*["'](?:${NAMES})["']\s*\]|\.for\(\s*["']${SYMBOL_PREFIX}(?:${NAMES})["']\s*\))`;
const ASSIGNED = new RegExp(
  String.raw`\b(?:const|let|var)\s+([\w$]+)[^=;\n]*=\s*${ONE_SYMBOL}`,
  "g",
);
const UNTYPED_KEY = new RegExp(`^${ONE_SYMBOL}$`);

export class SymbolSpellings {
  /** The names of single symbols. */
  readonly aliases = new Set<string>();
  /** Whether other files can reach `Symbol` through a name of this one. */
  readonly exportsSymbol: boolean;
  private readonly holders = new Set(["Symbol"]);

  constructor(
    private readonly syntax: Syntax,
    private readonly text: string,
  ) {
    const mentions = (pattern: RegExp): RegExpExecArray[] =>
      text.includes("Symbol") ? [...text.matchAll(pattern)] : [];
    for (const [, name] of mentions(new RegExp(SYMBOL_ALIAS, "g"))) this.holders.add(name);
    for (const [, name] of mentions(ASSIGNED)) this.aliases.add(name);
    for (const [, pattern] of mentions(DESTRUCTURED)) {
      for (const [name, local = name] of pattern
        .split(",")
        .map((element) => element.split(":").map((word) => word.trim())))
        if (PROTOCOL_NAMES.has(name)) this.aliases.add(local);
    }
    this.exportsSymbol =
      this.holders.size > 1 && new RegExp(String.raw`\bexport\s+${SYMBOL_ALIAS}`).test(text);
  }

  /** The method of `Symbol.or`, or of `S.or` where `S` is `Symbol`. */
  methodOf(node: ts.Node): MethodName | undefined {
    if (node.kind !== this.syntax.kinds.PropertyAccessExpression) return undefined;
    const { expression, name } = node as ts.PropertyAccessExpression;
    if (!PROTOCOL_NAMES.has(name.text)) return undefined;
    const holder = this.syntax.lastNameOf(expression)?.text ?? "";
    const isGlobal =
      expression.kind === this.syntax.kinds.Identifier ||
      /\bglobalThis\.Symbol$/.test(this.text.slice(expression.pos, expression.end));
    return this.holders.has(holder) && isGlobal ? (name.text as MethodName) : undefined;
  }

  /** Whether a key is a protocol symbol by an expression that TypeScript does not take for a member's name. */
  static isUntypedKey(written: string): boolean {
    return UNTYPED_KEY.test(written);
  }
}
