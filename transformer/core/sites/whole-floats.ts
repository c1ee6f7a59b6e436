// `1.0` and `1e3` are floats to Python, and whole numbers to the runtime.
import type ts from "typescript";
import type { Span } from "./site.js";
import type { SiteWalk } from "./site-walk.js";

/** The functions that infer a dtype from numbers, each with the most arguments that it takes without a dtype. */
const INFERS_DTYPE = new Map([
  ["array", 1],
  ["asarray", 1],
  ["zerosLike", 1],
  ["onesLike", 1],
  ["concatenate", 2],
  ["full", 2],
  ["arange", 3],
  ["where", 3],
]);

function isWhole(literal: string): boolean {
  return Number.isSafeInteger(Number(literal.replaceAll("_", "")));
}

export function isWholeFloat(literal: string): boolean {
  return /^-?[\d_]*[.e]/i.test(literal) && isWhole(literal);
}

/**
 * Lists `array([1.0, 2.0])`. With a real fraction among the literals the array holds floats anyway, so that is no site.
 */
export function listWholeFloats(walk: SiteWalk, call: ts.CallExpression, name: string): void {
  const most = INFERS_DTYPE.get(name);
  if (most === undefined || call.arguments.length > most) return;
  const { syntax } = walk;
  const { kinds } = syntax;
  const literals: Span[] = [];
  const pending = new Set<ts.Node>(call.arguments);
  for (const each of pending) {
    const node = syntax.unwrap(each);
    const initializer = each.parent === call && walk.scopes.initializerOf(node);
    if (initializer) pending.add(initializer);
    if (node.kind === kinds.StringLiteral) return;
    if (node.kind === kinds.NumericLiteral) literals.push(walk.read.span(node));
    if (node.kind === kinds.ArrayLiteralExpression || node.kind === kinds.PrefixUnaryExpression)
      node.forEachChild((child) => void pending.add(child));
  }
  const textOf = ({ start, end }: Span): string => walk.text.slice(start, end);
  const float = literals.find((each) => isWholeFloat(textOf(each)));
  if (!float || !literals.every((each) => isWhole(textOf(each)))) return;
  const whole = walk.read.operand(call);
  walk.add({ kind: "lint", rule: "whole-floats" }, whole, float, [whole]);
}
