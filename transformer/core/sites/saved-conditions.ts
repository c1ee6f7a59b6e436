// `const ok = a && b` narrows `a` and `b` wherever `ok` is tested, but only while it stays a plain chain of tests.

import type ts from "typescript";
import { Scopes } from "./scopes.js";
import type { Syntax } from "./syntax.js";

const CONST = 2 satisfies ts.NodeFlags.Const;

/** Whether only the truth of this use of a name matters. */
function isTested(syntax: Syntax, use: ts.Node): boolean {
  const { kinds } = syntax;
  for (let node = use; ; node = node.parent) {
    const { parent } = node;
    if (parent.kind === kinds.ParenthesizedExpression || syntax.isLogical(parent)) continue;
    if (parent.kind === kinds.PrefixUnaryExpression)
      return (parent as ts.PrefixUnaryExpression).operator === kinds.ExclamationToken;
    if (parent.kind === kinds.ConditionalExpression)
      return (parent as ts.ConditionalExpression).condition === node;
    return [
      kinds.IfStatement,
      kinds.WhileStatement,
      kinds.DoStatement,
      kinds.ExpressionStatement,
    ].includes(parent.kind);
  }
}

function isBoolean(syntax: Syntax, node: ts.Node): boolean {
  const { kinds } = syntax;
  for (
    let link = syntax.skipParentheses(node);
    ;
    link = syntax.skipParentheses((link as ts.BinaryExpression).left)
  ) {
    const last = syntax.isLogical(link)
      ? syntax.skipParentheses((link as ts.BinaryExpression).right)
      : link;
    if (
      last.kind !== kinds.PrefixUnaryExpression ||
      (last as ts.PrefixUnaryExpression).operator !== kinds.ExclamationToken
    )
      return false;
    if (last === link) return true;
  }
}

/** Whether a constant holds a condition, and nothing could tell it from that condition's truth. */
export function isSavedCondition(syntax: Syntax, declaration: ts.VariableDeclaration): boolean {
  const { kinds } = syntax;
  const { name, initializer, type, parent: list } = declaration;
  if (!initializer || type || name.kind !== kinds.Identifier || !(list.flags & CONST)) return false;
  if (isBoolean(syntax, initializer)) return true;
  const statement = list.parent as ts.VariableStatement;
  const isLocal =
    statement.kind === kinds.VariableStatement &&
    !statement.modifiers &&
    !syntax.isGlobalScope(statement.parent);
  if (!isLocal || !syntax.isLogical(syntax.skipParentheses(initializer))) return false;

  const uses = Scopes.of(syntax, declaration.getSourceFile()).usesOf(name as ts.Identifier);
  return uses.length > 0 && uses.every((use) => isTested(syntax, use));
}
