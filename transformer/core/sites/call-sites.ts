// The sites in a call's arguments. What the callee does with one is for its signature to say.

import type ts from "typescript";
import type { Operand } from "./site.js";
import type { SiteWalk } from "./site-walk.js";
import { listWholeFloats } from "./whole-floats.js";

/** `expect(x).toBeTruthy()` and its relatives, which test with JavaScript's rule. */
const TRUTH_MATCHER =
  /^\s*,?\s*(?:"[^"\n]*"\s*)?\)\s*(?:\.\s*(?:not|to|be)\s*)*\.\s*(?:toBeTruthy|toBeFalsy|ok)\b/;

/** `Array.prototype.some` or `[].some`, before `.call`. */
const BORROWED = /(?:\.prototype|\[\])\.\w+$/;

/** The bits of a number under a native shift. */
export const NUMBER_BITS = 32;

interface Callee {
  /** What has the function's type: its last name, if it has one. */
  readonly node: ts.Node;
  /** How many arguments come before the function's own. */
  readonly skipped: number;
}

function calleeOf({ syntax, text }: SiteWalk, expression: ts.Node): Callee {
  const inner = syntax.skipParentheses(expression);
  const name = syntax.lastNameOf(inner);
  if (name?.text === "call" && name !== inner) {
    const method = (inner as ts.PropertyAccessExpression).expression;
    const borrowed = BORROWED.test(text.slice(method.pos, method.end)) && syntax.lastNameOf(method);
    if (borrowed) return { node: borrowed, skipped: 1 };
  }
  return { node: name ?? inner, skipped: 0 };
}

export function visitCall(walk: SiteWalk, call: ts.CallExpression): void {
  const { expression, arguments: list } = call;
  const { syntax, read } = walk;
  const { kinds } = syntax;
  walk.push(expression, "callee");
  if (expression.kind === kinds.ImportKeyword || expression.kind === kinds.SuperKeyword)
    return list.forEach(walk.pushValue);
  const { node, skipped } = calleeOf(walk, expression);
  const name = node.kind === kinds.Identifier ? (node as ts.Identifier).text : "";
  const callee = read.operand(node);
  if (/^reduce(?:Right)?$/.test(name) && list.length === 2)
    walk.reductions.push({ ...read.span(list[0]), seed: read.span(list[1]) });
  listWholeFloats(walk, call, name);
  if (name === "define" && list.length > 0) listWideShifts(walk, list[0], callee);
  for (const [place, argument] of [...list].entries()) {
    const index = place - skipped;
    if (argument.kind === kinds.SpreadElement || index < 0) {
      walk.push(argument);
      continue;
    }
    const operand = walk.operand(argument);
    if (name === "hoisted" && index === 0)
      walk.add({ kind: "hoisted" }, operand, operand, [operand]);
    else if (walk.isPrimitive(operand)) continue;
    else if (operand.form === "contextual") listCallbacks(walk, argument, index, callee);
    else if (name === "expect" && TRUTH_MATCHER.test(walk.text.substr(argument.end, 120)))
      walk.add({ kind: "doubt", doubt: "truthy-matcher" }, operand, operand, [operand]);
    else listArgument(walk, argument, operand, index, callee);
  }
}

function listArgument(
  walk: SiteWalk,
  node: ts.Node,
  operand: Operand,
  index: number,
  callee: Operand,
): void {
  const details = {
    index,
    endsInOperator: endsInOperator(walk, walk.syntax.skipParentheses(node)),
  };
  walk.add({ kind: "argument", ...details }, operand, operand, [operand, callee]);
}

/** An argument that takes its type from the parameter may be a function, or a choice of them. */
function listCallbacks(walk: SiteWalk, argument: ts.Node, index: number, callee: Operand): void {
  const { syntax } = walk;
  const inner = syntax.skipParentheses(argument);
  if (syntax.isFunction(inner))
    listReturned(walk, inner as ts.FunctionLikeDeclaration, index, callee);
  if (inner.kind !== syntax.kinds.ConditionalExpression) return;
  const { whenTrue, whenFalse } = inner as ts.ConditionalExpression;
  for (const branch of [whenTrue, whenFalse]) {
    const operand = walk.laterOperand(branch);
    if (operand.form === "contextual") listCallbacks(walk, branch, index, callee);
    else if (!walk.isPrimitive(operand)) listArgument(walk, branch, operand, index, callee);
  }
}

export function visitNew(walk: SiteWalk, node: ts.NewExpression): void {
  const name = walk.syntax.lastNameOf(node.expression)?.text;
  if ((name === "Set" || name === "Map") && node.arguments?.length) {
    const whole = walk.read.operand(node);
    walk.add({ kind: "doubt", doubt: "collection" }, whole, walk.read.span(node.expression), [
      whole,
    ]);
  }
  walk.push(node.expression, "new");
  node.arguments?.forEach(walk.pushValue);
}

/** `a && b & c` is a test of bits, and never just a test that something is present. */
function endsInOperator({ syntax }: SiteWalk, node: ts.Node): boolean {
  let last = node;
  while (syntax.isLogical(last)) last = syntax.skipParentheses((last as ts.BinaryExpression).right);
  return (
    syntax.binary.has(syntax.operatorOf(last) ?? -1) ||
    last.kind === syntax.kinds.PrefixUnaryExpression
  );
}

function listReturned(
  walk: SiteWalk,
  callback: ts.FunctionLikeDeclaration,
  index: number,
  callee: Operand,
): void {
  // A promise or an iterator is true whatever it holds.
  if (
    callback.asteriskToken ||
    callback.modifiers?.some(({ kind }) => kind === walk.syntax.kinds.AsyncKeyword)
  )
    return;
  for (const node of walk.syntax.returnedBy(callback)) {
    const operand = walk.laterOperand(node);
    if (!walk.isPrimitive(operand) && operand.form !== "contextual")
      walk.add({ kind: "returned", index }, operand, operand, [operand, callee]);
  }
}

function listWideShifts(walk: SiteWalk, members: ts.Node, callee: Operand): void {
  const { kinds } = walk.syntax;
  const pending = [members];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const { left, right } = node as ts.BinaryExpression;
    const isShift = walk.syntax.operatorOf(node) === kinds.LessThanLessThanToken;
    if (
      isShift &&
      left.kind === kinds.NumericLiteral &&
      right.kind === kinds.NumericLiteral &&
      Number((right as ts.NumericLiteral).text) >= NUMBER_BITS
    ) {
      const operand = walk.read.operand(node);
      walk.add({ kind: "doubt", doubt: "wide-shift" }, operand, operand, [operand, callee]);
    } else if (!walk.syntax.isFunction(node))
      node.forEachChild((child) => void pending.push(child));
  }
}
