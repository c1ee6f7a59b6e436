import type ts from "typescript";
import { isSavedCondition } from "./saved-conditions.js";
import type { Syntax } from "./syntax.js";

/**
 * What the parent does with an expression. `saved` is a condition that is kept in a constant. `optional` is a place
 * that ignores a false value, such as a JSX child. `update` is a target that is read and then written, and `new` is
 * part of the callee of `new`.
 */
export type Role =
  | "value"
  | "statement"
  | "discarded"
  | "condition"
  | "saved"
  | "optional"
  | "callee"
  | "write"
  | "update"
  | "new";

type RoleOf = (child: ts.Node) => Role;

function only(special: ts.Node | undefined, role: Role): RoleOf {
  return (child) => (child === special ? role : "value");
}

/** The role of each child of a node that is not an operator, unless all are plain values. */
export function childRoles(
  syntax: Syntax,
  node: ts.Node,
  kind: number,
  role: Role,
): RoleOf | undefined {
  const { kinds } = syntax;
  switch (kind) {
    case kinds.IfStatement:
    case kinds.WhileStatement:
    case kinds.DoStatement:
      return only((node as ts.IfStatement).expression, "condition");
    case kinds.ConditionalExpression: {
      const { condition } = node as ts.ConditionalExpression;
      return (child) => (child === condition ? "condition" : role === "optional" ? role : "value");
    }
    case kinds.VariableDeclaration: {
      const declaration = node as ts.VariableDeclaration;
      return isSavedCondition(syntax, declaration)
        ? only(declaration.initializer, "saved")
        : undefined;
    }
    case kinds.JsxExpression: {
      const isChild =
        node.parent.kind === kinds.JsxElement || node.parent.kind === kinds.JsxFragment;
      return isChild ? () => "optional" : undefined;
    }
    case kinds.TaggedTemplateExpression:
      return only((node as ts.TaggedTemplateExpression).tag, "callee");
    case kinds.JsxSpreadAttribute:
      return () => "optional";
    case kinds.SpreadAssignment:
      return () => (role === "write" ? role : "optional");
    case kinds.ForStatement: {
      const { condition, statement } = node as ts.ForStatement;
      return (child) =>
        child === condition ? "condition" : child === statement ? "value" : "discarded";
    }
    case kinds.ForInStatement:
    case kinds.ForOfStatement:
      return only((node as ts.ForOfStatement).initializer, "write");
  }
  if (role === "value" || role === "statement" || role === "discarded") return undefined;
  // Wrappers and destructuring patterns hand their role to what they hold.
  if (syntax.isTransparent(node)) return only(node.expression, role);
  if (role !== "write") return undefined;
  if (kind === kinds.PropertyAssignment)
    return only((node as ts.PropertyAssignment).initializer, role);
  if (kind === kinds.ShorthandPropertyAssignment)
    return only((node as ts.ShorthandPropertyAssignment).name, role);
  const isPattern = [
    kinds.ArrayLiteralExpression,
    kinds.ObjectLiteralExpression,
    kinds.SpreadElement,
    kinds.SpreadAssignment,
  ].includes(kind);
  return isPattern ? () => role : undefined;
}
