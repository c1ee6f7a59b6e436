// The syntax trees of TypeScript 5, 6 and 7 have one shape but number their kinds differently.
import type ts from "typescript";
import {
  BINARY,
  type BinaryName,
  type ComparisonName,
  namesOf,
  type UnaryName,
} from "../../../runtime/protocol/operators.js";

export type SyntaxKinds = typeof ts.SyntaxKind;

const PUNCTUATION: Record<string, string> = {
  "|": "Bar",
  "&": "Ampersand",
  "^": "Caret",
  "<": "LessThan",
  ">": "GreaterThan",
  "+": "Plus",
  "-": "Minus",
  "*": "Asterisk",
  "/": "Slash",
  "%": "Percent",
  "=": "Equals",
};

export class Syntax {
  readonly unary: ReadonlyMap<number, UnaryName>;
  readonly binary = new Map<number, BinaryName | ComparisonName>();
  readonly compound = new Map<number, BinaryName>();

  constructor(readonly kinds: SyntaxKinds) {
    const kindOf = (token: string): number =>
      kinds[`${[...token].map((char) => PUNCTUATION[char]).join("")}Token` as keyof SyntaxKinds];
    this.unary = new Map([
      [kinds.TildeToken, "invert"],
      [kinds.MinusToken, "neg"],
      [kinds.PlusToken, "pos"],
    ]);
    for (const name of namesOf(BINARY)) {
      this.binary.set(kindOf(BINARY[name]), name);
      this.compound.set(kindOf(`${BINARY[name]}=`), name);
    }
    this.binary.set(kinds.EqualsEqualsToken, "eq").set(kinds.ExclamationEqualsToken, "ne");
    this.binary
      .set(kindOf("<"), "lt")
      .set(kindOf("<="), "le")
      .set(kindOf(">"), "gt")
      .set(kindOf(">="), "ge");
  }

  /** Parentheses, `!`, `as`, `satisfies` and `<T>`: none of them changes a value. */
  isTransparent(node: ts.Node): node is ts.ParenthesizedExpression {
    const { kinds } = this;
    const { kind } = node;
    return (
      kind === kinds.ParenthesizedExpression ||
      kind === kinds.NonNullExpression ||
      kind === kinds.AsExpression ||
      kind === kinds.SatisfiesExpression ||
      kind === kinds.TypeAssertionExpression
    );
  }

  unwrap(node: ts.Node): ts.Node {
    let inner = node;
    while (this.isTransparent(inner)) inner = inner.expression;
    return inner;
  }

  skipParentheses(node: ts.Node): ts.Node {
    let inner = node;
    while (inner.kind === this.kinds.ParenthesizedExpression)
      inner = (inner as ts.ParenthesizedExpression).expression;
    return inner;
  }

  /** `&&` or `||`. */
  isLogical(node: ts.Node): boolean {
    const token = this.operatorOf(node);
    return token === this.kinds.AmpersandAmpersandToken || token === this.kinds.BarBarToken;
  }

  isFunction({ kind }: ts.Node): boolean {
    const { kinds } = this;
    return (
      kind === kinds.ArrowFunction ||
      kind === kinds.FunctionExpression ||
      kind === kinds.FunctionDeclaration ||
      kind === kinds.MethodDeclaration ||
      kind === kinds.GetAccessor ||
      kind === kinds.SetAccessor ||
      kind === kinds.Constructor
    );
  }

  /** The top of a file that may be a script, whose names other files can use. */
  isGlobalScope(node: ts.Node): boolean {
    return (
      node.kind === this.kinds.SourceFile &&
      !/\b(?:import|export)\b/.test((node as ts.SourceFile).text)
    );
  }

  /** The expressions that a function returns. */
  returnedBy({ body }: ts.FunctionLikeDeclaration): ts.Node[] {
    if (body?.kind !== this.kinds.Block) return body ? [body] : [];
    const returned: ts.Node[] = [];
    const pending: ts.Node[] = [body];
    for (let node = pending.pop(); node; node = pending.pop()) {
      const value =
        node.kind === this.kinds.ReturnStatement && (node as ts.ReturnStatement).expression;
      if (value) returned.push(value);
      else if (!this.isFunction(node) && node.kind !== this.kinds.ExpressionStatement)
        node.forEachChild((child) => void pending.push(child));
    }
    return returned;
  }

  /** The last name of `name` or `object.name`. */
  lastNameOf(node: ts.Node): ts.Identifier | undefined {
    const name =
      node.kind === this.kinds.PropertyAccessExpression
        ? (node as ts.PropertyAccessExpression).name
        : node;
    return name.kind === this.kinds.Identifier ? (name as ts.Identifier) : undefined;
  }

  operatorOf(node: ts.Node): number | undefined {
    return node.kind === this.kinds.BinaryExpression
      ? (node as ts.BinaryExpression).operatorToken.kind
      : undefined;
  }
}

const TRIVIA = /\s+|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|^#!.*/y;

/** The offset of the next token. */
export function skipTrivia(text: string, offset: number): number {
  let next = offset;
  for (TRIVIA.lastIndex = next; TRIVIA.test(text); ) next = TRIVIA.lastIndex;
  return next;
}

/** Whether a part of the site may hand control away, which rules out wrapping it in a function. */
export function suspends(text: string): boolean {
  return /\b(?:await|yield)\b/.test(text);
}
