// Which of a file's own functions a call may run, and what `this` means in them.
import type ts from "typescript";
import { memo } from "../../util/memo.js";
import type { Scopes } from "../sites/scopes.js";
import type { Syntax } from "../sites/syntax.js";

export interface Callees {
  /** Those that the callee's declaration leads to. */
  readonly certain: readonly ts.FunctionLikeDeclaration[];
  /** The methods that only have the callee's name. */
  readonly possible: readonly ts.FunctionLikeDeclaration[];
}

/** The functions that an expression or a declaration stands for. A class stands for its constructor. */
function definitionsOf(
  scopes: Scopes,
  given: ts.Node,
  seen = new Set<ts.Node>(),
): ts.FunctionLikeDeclaration[] {
  const { syntax } = scopes;
  const { kinds } = syntax;
  const node = syntax.unwrap(given);
  if (seen.has(node)) return [];
  seen.add(node);
  const follow = (...nodes: (ts.Node | undefined)[]): ts.FunctionLikeDeclaration[] =>
    nodes.flatMap((each) => (each ? definitionsOf(scopes, each, seen) : []));
  if (syntax.isFunction(node))
    return (node as ts.FunctionLikeDeclaration).body ? [node as ts.FunctionLikeDeclaration] : [];
  if (syntax.isClass(node))
    return follow(
      ...(node as ts.ClassDeclaration).members.filter(({ kind }) => kind === kinds.Constructor),
    );
  if (node.kind === kinds.Identifier) return follow(scopes.declarationOf(node as ts.Identifier));
  if (node.kind === kinds.ShorthandPropertyAssignment)
    return follow((node as ts.ShorthandPropertyAssignment).name);
  const { initializer, whenTrue, whenFalse } = node as Partial<
    Pick<ts.VariableDeclaration, "initializer"> &
      Pick<ts.ConditionalExpression, "whenTrue" | "whenFalse">
  >;
  return node.kind === kinds.Parameter ? [] : follow(initializer, whenTrue, whenFalse);
}

export function functionsCalledBy(scopes: Scopes, expression: ts.Node): Callees {
  const { syntax } = scopes;
  const callee = syntax.unwrap(expression);
  const name = syntax.propertyNameOf(callee);
  if (name === undefined) return { certain: definitionsOf(scopes, callee), possible: [] };
  const possible = scopes.tokensOf(name).flatMap((token) => {
    const { parent } = token;
    if (!syntax.isAccess(parent))
      return (parent as ts.NamedDeclaration).name === token ? definitionsOf(scopes, parent) : [];
    const { left, right } = parent.parent as ts.BinaryExpression;
    return syntax.isAssignment(parent.parent) && left === parent
      ? definitionsOf(scopes, right)
      : [];
  });
  return { certain: [], possible };
}

export interface ThisOwner {
  /** The class or the object literal. */
  readonly owner: ts.Node;
  /** Whether `this` is an instance of the owner, and not the owner itself. */
  readonly isInstance: boolean;
}

export function ownerOfThis(syntax: Syntax, use: ts.Node): ThisOwner | undefined {
  const { kinds } = syntax;
  for (let member = use.parent; member.parent; member = member.parent) {
    const { parent: owner } = member;
    if (syntax.isClass(owner))
      return { owner, isInstance: !syntax.hasModifier(member, kinds.StaticKeyword) };
    if (syntax.isFunction(member) && member.kind !== kinds.ArrowFunction)
      return owner.kind === kinds.ObjectLiteralExpression
        ? { owner, isInstance: false }
        : undefined;
  }
  return undefined;
}

const thisUses = new WeakMap<Scopes, Map<ts.Node, (ThisOwner & { use: ts.Node })[]>>();

/** Each `this` that stands for a class, its instances, or an object literal. */
export function thisUsesIn(
  scopes: Scopes,
  owner: ts.Node,
): readonly (ThisOwner & { use: ts.Node })[] {
  let byOwner = thisUses.get(scopes);
  if (!byOwner) {
    byOwner = new Map();
    for (const use of scopes.tokensOf("this")) {
      const found = use.kind === scopes.syntax.kinds.ThisKeyword && ownerOfThis(scopes.syntax, use);
      if (found) memo(byOwner, found.owner, () => []).push({ ...found, use });
    }
    thisUses.set(scopes, byOwner);
  }
  return byOwner.get(owner) ?? [];
}
