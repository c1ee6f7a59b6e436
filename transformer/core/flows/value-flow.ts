// Follows values forward through one file. Types cannot say where an operator's result goes, once it is `any`.
// A variable is followed by its declaration, and a property by the object that has it. Since an object may have
// other names, a property also reaches every property of the same name, but only as a guess.

import type ts from "typescript";
import type { Scopes } from "../sites/scopes.js";
import type { Syntax } from "../sites/syntax.js";
import { CallFlow } from "./call-flow.js";
import { ownerOfThis, thisUsesIn } from "./functions.js";
import {
  after,
  asElement,
  atMost,
  type Certainty,
  DERIVED,
  derived,
  ELEMENT,
  type Holding,
  holdsItself,
  isElementStep,
  NUMERIC,
  POSSIBLE,
  RESULT,
  SOMEWHERE,
  within,
} from "./holding.js";

/**
 * Past this many paths, a node simply may hold a result anywhere. A path counts once for each of its steps, so deep
 * paths, which multiply, are given up first, and the node's own value never is.
 */
const MAX_HOLDINGS = 64;

const SOMEWHERE_KEY = keyOf(SOMEWHERE);

export interface FlowOptions {
  /** Less certain holdings are not followed. */
  readonly limit?: Certainty;
  /** Whether the value goes no further than this expression. */
  readonly endsAt?: (node: ts.Node) => boolean;
}

export class ValueFlow {
  /** The file itself stands for its exports, whose names begin the paths. */
  private readonly holdings = new Map<ts.Node, Map<string, Holding>>();
  /** The properties that were given a result, on any object. Their names begin the paths. */
  private readonly properties = new Map<string, Holding>();
  private readonly pending: [ts.Node, Holding][] = [];
  private readonly syntax: Syntax;
  private readonly calls: CallFlow;

  constructor(
    private readonly scopes: Scopes,
    private readonly options: FlowOptions = {},
  ) {
    this.syntax = scopes.syntax;
    this.calls = new CallFlow(scopes, this);
  }

  /** Says that an expression, or what a declaration names, has this holding. */
  add(node: ts.Node, given: Holding | undefined): void {
    if (!given) return;
    const known = this.holdings.get(node);
    const isFull =
      known && known.size * given.path.length >= MAX_HOLDINGS && node !== this.scopes.file;
    const holding = isFull ? SOMEWHERE : given;
    if (holding.certainty > (this.options.limit ?? NUMERIC)) return;
    // A node that may hold a result anywhere learns nothing from another guess.
    if (holding.certainty === POSSIBLE && known?.has(SOMEWHERE_KEY)) return;
    const key = keyOf(holding);
    if (known?.has(key)) return;
    this.holdings.set(node, (known ?? new Map()).set(key, holding));
    this.pending.push([node, holding]);
  }

  /** Says that a property of some object has this holding. */
  addProperty(name: string, given: Holding): void {
    const holding = atMost(given, POSSIBLE);
    const named = { ...holding, path: [name, ...holding.path] };
    if (holding.certainty > (this.options.limit ?? NUMERIC) || this.properties.has(keyOf(named)))
      return;
    this.properties.set(keyOf(named), named);
    const { kinds } = this.syntax;
    for (const token of this.scopes.tokensOf(name)) {
      const { parent } = this.syntax.outermost(token);
      const { propertyName, name: local } = parent as ts.BindingElement;
      const isRead = this.syntax.isAccess(parent)
        ? parent.expression !== token && this.syntax.propertyNameOf(parent) === name
        : parent.kind === kinds.BindingElement && (propertyName ?? local) === token;
      if (isRead) this.add(parent, holding);
    }
  }

  /** Each node that is reached, with one of its holdings. */
  *[Symbol.iterator](): Generator<[ts.Node, Holding]> {
    this.run();
    for (const [node, known] of this.holdings)
      for (const each of known.values()) yield [node, each];
  }

  at(node: ts.Node): Holding[] {
    this.run();
    return [...(this.holdings.get(node)?.values() ?? [])];
  }

  get namedProperties(): Holding[] {
    this.run();
    return [...this.properties.values()];
  }

  /** It uses an explicit stack and no recursion, since generated code has chains of thousands of terms. */
  private run(): void {
    for (let next = this.pending.pop(); next; next = this.pending.pop()) {
      const [node, holding] = next;
      if (node === this.scopes.file || this.options.endsAt?.(node)) continue;
      if (this.fromDeclaration(node, holding)) continue;
      if (this.syntax.isAssignment(node)) this.store((node as ts.BinaryExpression).left, holding);
      if (this.syntax.isUpdate(node))
        this.store((node as ts.PrefixUnaryExpression).operand, holding);
      this.toParent(node, holding);
    }
  }

  /** Passes a holding on from a declaration or a member. Says whether the node is nothing more than that. */
  private fromDeclaration(node: ts.Node, holding: Holding): boolean {
    const { syntax } = this;
    const { kinds } = syntax;
    const { name } = node as ts.NamedDeclaration;
    if (syntax.isClass(node) || node.kind === kinds.ObjectLiteralExpression)
      for (const { use, isInstance } of thisUsesIn(this.scopes, node))
        this.add(use, isInstance ? after(RESULT, holding) : holding);
    switch (node.kind) {
      case kinds.ClassExpression:
      case kinds.FunctionExpression:
        if (name) this.bind(name, holding);
        return false;
      case kinds.PropertyAssignment:
      case kinds.ShorthandPropertyAssignment:
      case kinds.PropertyDeclaration:
      case kinds.MethodDeclaration:
      case kinds.GetAccessor:
        this.toOwner(node, node.parent, holding);
        return true;
      case kinds.Parameter:
        // A modifier makes a constructor's parameter a field.
        if ((node as ts.ParameterDeclaration).modifiers && syntax.isClass(node.parent.parent))
          this.toOwner(node, node.parent.parent, holding);
        break;
      case kinds.BindingElement:
      case kinds.Constructor:
      case kinds.SetAccessor:
        break;
      default:
        if (!syntax.isDeclaration(node)) return false;
    }
    if (name) this.bind(name, holding);
    this.exportDeclared(node, holding);
    return true;
  }

  private exportDeclared(declaration: ts.Node, holding: Holding): void {
    const { syntax } = this;
    const { kinds } = syntax;
    let statement = declaration;
    while (statement.kind === kinds.BindingElement) statement = statement.parent.parent;
    if (statement.kind === kinds.VariableDeclaration) statement = statement.parent.parent;
    if (!syntax.hasModifier(statement, kinds.ExportKeyword)) return;
    const name = syntax.hasModifier(statement, kinds.DefaultKeyword)
      ? "default"
      : syntax.keyOf((declaration as ts.NamedDeclaration).name);
    if (name) this.exportAs(name, statement, holding);
  }

  private exportAs(name: string, { parent }: ts.Node, holding: Holding): void {
    this.add(parent === this.scopes.file ? parent : parent.parent, within(name, holding));
    if (parent !== this.scopes.file) this.addProperty(name, holding);
  }

  /** From a member to its object literal or its class. */
  private toOwner(member: ts.Node, owner: ts.Node, holding: Holding): void {
    const { syntax } = this;
    const name = syntax.keyOf((member as ts.NamedDeclaration).name);
    const held = within(name ?? ELEMENT, holding);
    const isOfInstances =
      syntax.isClass(owner) && !syntax.hasModifier(member, syntax.kinds.StaticKeyword);
    this.add(owner, isOfInstances ? within(RESULT, held) : held);
    if (name) this.addProperty(name, holding);
  }

  /** Gives a value to a variable, or to the variables of a pattern. */
  private bind(name: ts.Node, holding: Holding): void {
    const { syntax } = this;
    if (name.kind === syntax.kinds.Identifier) {
      const uses = this.scopes.usesOf(name as ts.Identifier);
      // A variable that is assigned to may hold another value at any of its uses.
      const held = uses.some((use) => this.isAssignedTo(use)) ? atMost(holding, DERIVED) : holding;
      for (const use of uses) this.add(use, held);
      return;
    }
    const isList = name.kind === syntax.kinds.ArrayBindingPattern;
    [...((name as ts.ObjectBindingPattern).elements ?? [])].forEach((element, index) => {
      const key = isList ? `${index}` : syntax.keyOf(element.propertyName ?? element.name);
      if (!element.dotDotDotToken) this.add(element, after(key ?? ELEMENT, holding));
      else this.add(element, isList ? asElement(holding) : holding);
    });
  }

  private isAssignedTo(use: ts.Node): boolean {
    const target = this.syntax.outermost(use);
    const { parent } = target;
    return (
      this.syntax.isUpdate(parent) ||
      (this.syntax.isAssignment(parent) && (parent as ts.BinaryExpression).left === target)
    );
  }

  /** Writes a value to the target of an assignment, or into a part of it. */
  store(written: ts.Node, holding: Holding | undefined): void {
    const { syntax } = this;
    const { kinds } = syntax;
    const target = syntax.unwrap(written);
    if (!holding) return;
    if (target.kind === kinds.Identifier) {
      const declaration = this.scopes.declarationOf(target as ts.Identifier);
      if (declaration) this.add(declaration, holding);
      else this.bind(target, holding);
    } else if (target.kind === kinds.ThisKeyword) {
      const { owner, isInstance } = ownerOfThis(syntax, target) ?? {};
      if (owner) this.add(owner, isInstance ? within(RESULT, holding) : holding);
    } else if (syntax.isAccess(target)) {
      const name = syntax.propertyNameOf(target);
      this.store(target.expression, within(name ?? ELEMENT, holding));
      if (name && !isElementStep(name)) this.addProperty(name, holding);
    } else if (target.kind === kinds.ArrayLiteralExpression) {
      [...(target as ts.ArrayLiteralExpression).elements].forEach((element, index) => {
        if (element.kind !== kinds.SpreadElement) this.store(element, after(`${index}`, holding));
        else this.store((element as ts.SpreadElement).expression, asElement(holding));
      });
    } else if (target.kind === kinds.ObjectLiteralExpression) {
      for (const property of (target as ts.ObjectLiteralExpression).properties) {
        const { name, initializer = name } = property as ts.PropertyAssignment;
        if (name) this.store(initializer, after(syntax.keyOf(name) ?? ELEMENT, holding));
        else this.store((property as ts.SpreadAssignment).expression, holding);
      }
    } else if (syntax.isAssignment(target))
      this.store((target as ts.BinaryExpression).left, holding);
  }

  /** Passes a holding on from an expression to whatever uses its value. */
  private toParent(node: ts.Node, holding: Holding): void {
    const { syntax } = this;
    const { kinds } = syntax;
    const { parent } = node;
    if (syntax.isTransparent(parent)) return this.add(parent, holding);
    switch (parent.kind) {
      case kinds.AwaitExpression:
      case kinds.PropertyDeclaration:
      case kinds.PropertyAssignment:
      case kinds.ShorthandPropertyAssignment:
      case kinds.VariableDeclaration:
      case kinds.Parameter:
      case kinds.BindingElement:
      case kinds.ExpressionWithTypeArguments:
        return this.add(parent, holding);
      case kinds.HeritageClause:
        return this.add(parent.parent, holding);
      case kinds.ConditionalExpression:
        return (parent as ts.ConditionalExpression).condition === node
          ? undefined
          : this.add(parent, holding);
      case kinds.BinaryExpression:
        return this.toOperator(node, parent as ts.BinaryExpression, holding);
      case kinds.PrefixUnaryExpression:
      case kinds.PostfixUnaryExpression: {
        const isNot = (parent as ts.PrefixUnaryExpression).operator === kinds.ExclamationToken;
        return !isNot && holdsItself(holding) ? this.add(parent, derived(holding)) : undefined;
      }
      case kinds.PropertyAccessExpression:
      case kinds.ElementAccessExpression:
        if ((parent as ts.PropertyAccessExpression).expression !== node) return;
        this.add(parent, after(syntax.propertyNameOf(parent) ?? ELEMENT, holding));
        return this.calls.toMethodCall(syntax.outermost(parent), holding);
      case kinds.CallExpression:
      case kinds.NewExpression:
        return (parent as ts.CallExpression).expression === node
          ? this.add(parent, after(RESULT, holding))
          : this.calls.toCallee(node, parent as ts.CallExpression, holding);
      case kinds.TaggedTemplateExpression:
        return this.add(parent, after(RESULT, holding));
      case kinds.ArrayLiteralExpression:
        return this.add(parent, within(this.calls.positionOf(node), holding));
      case kinds.SpreadElement:
        return this.add(parent, after(ELEMENT, holding));
      case kinds.SpreadAssignment:
        return holding.path.length > 0 ? this.add(parent.parent, holding) : undefined;
      case kinds.ForOfStatement: {
        const { initializer, expression } = parent as ts.ForOfStatement;
        const [variable] = (initializer as ts.VariableDeclarationList).declarations ?? [];
        if (expression !== node) return;
        return variable
          ? this.add(variable, after(ELEMENT, holding))
          : this.store(initializer, after(ELEMENT, holding));
      }
      case kinds.YieldExpression:
        return this.toFunction(
          node,
          (parent as ts.YieldExpression).asteriskToken ? holding : within(ELEMENT, holding),
        );
      case kinds.ReturnStatement:
      case kinds.ArrowFunction:
        return this.toFunction(node, holding);
      case kinds.ExportAssignment:
        return this.exportAs("default", parent, holding);
      case kinds.ExportSpecifier:
        return this.exportAs(
          (parent as ts.ExportSpecifier).name.text,
          parent.parent.parent,
          holding,
        );
    }
  }

  private toOperator(node: ts.Node, parent: ts.BinaryExpression, holding: Holding): void {
    const { syntax } = this;
    const { kinds } = syntax;
    const token: number = parent.operatorToken.kind;
    const isRight = parent.right === node;
    if (syntax.binary.has(token) || syntax.compound.has(token)) {
      if (holdsItself(holding)) this.add(parent, derived(holding));
    } else if (token === kinds.CommaToken || token === kinds.EqualsToken) {
      if (isRight) this.add(parent, holding);
    } else if (token === kinds.BarBarToken && !isRight) {
      // Only a true value gets past `||`, and a native test takes that rightly.
      this.add(parent, holding.path.length > 0 ? holding : atMost(holding, DERIVED));
    } else if (
      syntax.isLogical(parent) ||
      syntax.isAssignment(parent) ||
      token === kinds.QuestionQuestionToken
    )
      this.add(parent, holding);
  }

  private toFunction(returned: ts.Node, holding: Holding): void {
    const owner = this.syntax.functionAround(returned);
    if (!owner) return;
    this.add(
      owner,
      owner.kind === this.syntax.kinds.GetAccessor ? holding : within(RESULT, holding),
    );
  }
}

function keyOf({ certainty, path }: Holding): string {
  return path.reduce((key, step) => `${key}\0${step}`, `${certainty}`);
}
