// Where the results of operators may go, by name. Types cannot say, once a result is `any`.
// It errs towards too many places, which only costs a dispatch at run time.
import type ts from "typescript";
import { findNodes } from "./find-nodes.js";
import type { Site, Span } from "./site.js";
import { type Syntax, skipTrivia } from "./syntax.js";

/** A variable of one file. */
const variable = (name: string): string => `v ${name}`;
/** A property or an export. Only these are seen by other files. */
const member = (name: string): string => `m ${name}`;
const parameter = (callee: string, index: number): string => `p ${callee} ${index}`;

/** The methods that put an argument into their receiver. */
const STORES = /^(?:push|unshift|splice|fill|add|set)$/;

export function isMemberKey(key: string): boolean {
  return key.startsWith("m ");
}

/** The key of a site's result, if it has one. */
export function resultKeyOf({ kind, at, end }: Site): string | undefined {
  if (kind === "getitem" || kind === "item-target") return `i ${end}`;
  return ["unary", "binary", "assign", "update"].includes(kind) ? `o ${at.start}` : undefined;
}

export class ValueFlows {
  private readonly edges = new Map<string, string[]>();
  private readonly text: string;

  constructor(
    private readonly syntax: Syntax,
    private readonly file: ts.SourceFile,
  ) {
    this.text = file.text;
    const pending: ts.Node[] = [file];
    for (let node = pending.pop(); node; node = pending.pop()) {
      this.note(node);
      node.forEachChild((child) => void pending.push(child));
    }
  }

  /** These keys, and all that their values may flow to. */
  spread(keys: Iterable<string>): Set<string> {
    const reached = new Set(keys);
    for (const key of reached) for (const next of this.edges.get(key) ?? []) reached.add(next);
    return reached;
  }

  /** For each expression, the keys that its value may come from. */
  originsAt(spans: readonly Span[]): string[][] {
    return findNodes(this.syntax, this.file, spans).map((node) =>
      // The name of a method stands for its receiver too.
      this.originsOf(this.syntax.lastNameOf(node.parent) === node ? node.parent : node),
    );
  }

  private link(origins: readonly string[], targets: readonly string[]): void {
    for (const origin of origins) {
      const known = this.edges.get(origin);
      if (known) known.push(...targets);
      else this.edges.set(origin, [...targets]);
    }
  }

  private note(node: ts.Node): void {
    const { kinds } = this.syntax;
    const { name, initializer } = node as ts.VariableDeclaration;
    switch (node.kind) {
      case kinds.VariableDeclaration:
      case kinds.Parameter:
      case kinds.BindingElement: {
        const statement = node.parent.parent as ts.ForOfStatement;
        const value = statement?.kind === kinds.ForOfStatement ? statement.expression : initializer;
        const isTopLevel =
          statement?.parent?.kind === kinds.SourceFile ||
          statement?.parent?.kind === kinds.ModuleBlock;
        const names = this.namesIn(name);
        const property = (node as ts.BindingElement).propertyName ?? name;
        if (node.kind === kinds.BindingElement)
          this.link(this.namesIn(property).map(member), names.map(variable));
        if (value) this.link(this.originsOf(value), names.map(variable));
        // A module may export it, and a constructor's parameter may be a field.
        if (isTopLevel || (node as ts.ParameterDeclaration).modifiers)
          for (const each of names) this.link([variable(each)], [member(each)]);
        return;
      }
      case kinds.PropertyAssignment:
      case kinds.PropertyDeclaration:
        return this.link(
          initializer ? this.originsOf(initializer) : [],
          this.namesIn(name).map(member),
        );
      case kinds.ShorthandPropertyAssignment:
        return this.link(this.namesIn(name).map(variable), this.namesIn(name).map(member));
      case kinds.ImportClause:
        return this.link([member("default")], this.namesIn(name).map(variable));
      case kinds.ImportSpecifier:
        return this.link(
          this.namesIn((node as ts.ImportSpecifier).propertyName ?? name).map(member),
          this.namesIn(name).map(variable),
        );
      case kinds.ExportSpecifier: {
        const own = this.namesIn((node as ts.ExportSpecifier).propertyName ?? name);
        return this.link(
          [...own.map(variable), ...own.map(member)],
          this.namesIn(name).map(member),
        );
      }
      case kinds.ExportAssignment:
        return this.link(this.originsOf((node as ts.ExportAssignment).expression), [
          member("default"),
        ]);
      case kinds.BinaryExpression: {
        const { left, operatorToken } = node as ts.BinaryExpression;
        const isAssignment =
          operatorToken.kind >= kinds.FirstAssignment && operatorToken.kind <= kinds.LastAssignment;
        return isAssignment ? this.link(this.originsOf(node), this.targetsOf(left)) : undefined;
      }
      case kinds.CallExpression:
      case kinds.NewExpression: {
        const { expression, arguments: list = [] } = node as ts.NewExpression;
        const inner = this.syntax.skipParentheses(expression);
        const callee = this.syntax.isFunction(inner)
          ? `${inner.end}`
          : this.syntax.lastNameOf(inner)?.text;
        const keepers = STORES.test(callee ?? "")
          ? this.targetsOf((expression as ts.PropertyAccessExpression).expression ?? expression)
          : [];
        if (callee)
          for (const [index, argument] of [...list].entries())
            this.link(this.originsOf(argument), [parameter(callee, index), ...keepers]);
        return;
      }
    }
    if (this.syntax.isFunction(node)) this.noteFunction(node as ts.FunctionLikeDeclaration);
  }

  /** A function stands for what it returns. A callback's parameters stand for the elements of the callee's receiver. */
  private noteFunction(node: ts.FunctionLikeDeclaration): void {
    const { kinds } = this.syntax;
    const isDefault = node.modifiers?.some(({ kind }) => kind === kinds.DefaultKeyword);
    const names = this.namesIn(node.name ?? (node.parent as ts.NamedDeclaration).name);
    const returned = this.syntax.returnedBy(node).flatMap((value) => this.originsOf(value));
    this.link(returned, [
      ...names.map(variable),
      ...names.map(member),
      ...(isDefault ? [member("default")] : []),
      `f ${node.end}`,
    ]);
    const receiver =
      node.parent.kind === kinds.CallExpression
        ? this.originsOf((node.parent as ts.CallExpression).expression)
        : [];
    [...node.parameters].forEach(({ name }, index) => {
      this.link(
        [...receiver, ...[...names, `${node.end}`].map((each) => parameter(each, index))],
        this.namesIn(name).map(variable),
      );
    });
  }

  private namesIn(node: ts.Node | undefined): string[] {
    const { kinds } = this.syntax;
    if (!node) return [];
    if (node.kind === kinds.ObjectBindingPattern || node.kind === kinds.ArrayBindingPattern)
      return [...(node as ts.BindingPattern).elements].flatMap((element) =>
        this.namesIn((element as ts.BindingElement).name),
      );
    const isNamed =
      node.kind === kinds.Identifier ||
      node.kind === kinds.PrivateIdentifier ||
      node.kind === kinds.StringLiteral;
    return isNamed ? [(node as ts.Identifier).text] : [];
  }

  private targetsOf(target: ts.Node): string[] {
    const { kinds } = this.syntax;
    const node = this.syntax.unwrap(target);
    if (node.kind === kinds.PropertyAccessExpression)
      return this.namesIn((node as ts.PropertyAccessExpression).name).map(member);
    if (node.kind === kinds.ElementAccessExpression)
      return this.targetsOf((node as ts.ElementAccessExpression).expression);
    return this.originsOf(node);
  }

  private originsOf(expression: ts.Node): string[] {
    const { kinds } = this.syntax;
    const origins: string[] = [];
    const pending = [expression];
    const queue = (child: ts.Node): undefined => void pending.push(child);
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (this.syntax.isFunction(node)) origins.push(`f ${node.end}`);
      else if (node.kind === kinds.Identifier) origins.push(variable((node as ts.Identifier).text));
      else if (node.kind === kinds.PropertyAccessExpression) {
        origins.push(member((node as ts.PropertyAccessExpression).name.text));
        queue((node as ts.PropertyAccessExpression).expression);
      } else if (node.kind === kinds.ElementAccessExpression) {
        origins.push(`i ${node.end}`);
        queue((node as ts.ElementAccessExpression).expression);
      } else if (node.kind === kinds.ConditionalExpression) {
        queue((node as ts.ConditionalExpression).whenTrue);
        queue((node as ts.ConditionalExpression).whenFalse);
      } else if (node.kind === kinds.PropertyAssignment)
        queue((node as ts.PropertyAssignment).initializer);
      else if (this.syntax.isTransparent(node)) queue(node.expression);
      else if (node.kind !== kinds.ClassExpression) {
        const at = this.operatorStart(node);
        if (at !== undefined) origins.push(`o ${at}`);
        node.forEachChild(queue);
      }
    }
    return origins;
  }

  private operatorStart(node: ts.Node): number | undefined {
    const { kinds } = this.syntax;
    if (node.kind === kinds.BinaryExpression)
      return skipTrivia(this.text, (node as ts.BinaryExpression).operatorToken.pos);
    if (node.kind === kinds.PrefixUnaryExpression) return skipTrivia(this.text, node.pos);
    return node.kind === kinds.PostfixUnaryExpression ? node.end - 2 : undefined;
  }
}
