// The ways in which a file may name a protocol symbol.
import type ts from "typescript";
import {
  METHOD_NAMES,
  type MethodName,
  SYMBOL_PREFIX,
} from "../../../runtime/protocol/operators.js";
import type { Scopes } from "./scopes.js";

const PROTOCOL_NAMES: ReadonlySet<string | undefined> = new Set(METHOD_NAMES);
const DESCRIPTIONS: ReadonlySet<string | undefined> = new Set(
  METHOD_NAMES.map((name) => SYMBOL_PREFIX + name),
);

export class SymbolSpellings {
  /** Most files never say `Symbol`, and then no name need be resolved. */
  private readonly mayName: boolean;

  constructor(private readonly scopes: Scopes) {
    this.mayName = scopes.file.text.includes("Symbol");
  }

  /** The method of `Symbol.or`, or of `S.or` where `S` is `Symbol`. TypeScript takes only these for a member's name. */
  methodOf(node: ts.Node): MethodName | undefined {
    const { kinds } = this.scopes.syntax;
    if (!this.mayName || node.kind !== kinds.PropertyAccessExpression) return undefined;
    const { expression, name } = node as ts.PropertyAccessExpression;
    return PROTOCOL_NAMES.has(name.text) &&
      !this.scopes.syntax.isTransparent(expression) &&
      this.isSymbol(expression)
      ? (name.text as MethodName)
      : undefined;
  }

  /** Whether the expression spells out a protocol symbol in any way, such as `Symbol["or"]`. */
  isSpelledOut(expression: ts.Node): boolean {
    const { syntax } = this.scopes;
    const node = syntax.unwrap(expression);
    const isOfSymbol = (access: ts.Node): boolean =>
      this.isSymbol((access as ts.PropertyAccessExpression).expression);
    if (!this.mayName) return false;
    if (!syntax.isCall(node))
      return PROTOCOL_NAMES.has(syntax.propertyNameOf(node)) && isOfSymbol(node);
    return (
      syntax.propertyNameOf(node.expression) === "for" &&
      DESCRIPTIONS.has(syntax.keyOf(node.arguments?.[0])) &&
      isOfSymbol(node.expression)
    );
  }

  /** Whether a declaration names one protocol symbol, as `const or = Symbol.or` and `const { eq } = Symbol` do. */
  isAlias(declaration: ts.Node | undefined): boolean {
    const { syntax } = this.scopes;
    if (!this.mayName || !declaration) return false;
    const { name, propertyName = name, initializer, parent } = declaration as ts.BindingElement;
    if (declaration.kind !== syntax.kinds.BindingElement)
      return initializer !== undefined && this.isSpelledOut(initializer);
    const whole = parent.parent.initializer;
    return (
      PROTOCOL_NAMES.has(syntax.keyOf(propertyName)) && whole !== undefined && this.isSymbol(whole)
    );
  }

  /** The exports that are single protocol symbols, and whether one is `Symbol` itself. */
  exports(): { aliases: Set<string>; hasSymbol: boolean } {
    const { scopes } = this;
    const { syntax, file } = scopes;
    const namesIn = (node: ts.Node): [exported: ts.Identifier, local: ts.Identifier][] => {
      const {
        name,
        propertyName = name,
        elements,
      } = node as ts.ExportSpecifier & { elements?: readonly ts.Node[] };
      if (elements) return [...elements].flatMap(namesIn);
      if (name?.kind !== syntax.kinds.Identifier) return name ? namesIn(name) : [];
      return [
        [name, node.kind === syntax.kinds.ExportSpecifier ? (propertyName as ts.Identifier) : name],
      ];
    };
    const exported = (this.mayName ? [...file.statements] : []).flatMap((statement) => {
      const { exportClause } = statement as ts.ExportDeclaration;
      const { declarationList } = statement as ts.VariableStatement;
      if (exportClause) return namesIn(exportClause);
      return declarationList && syntax.hasModifier(statement, syntax.kinds.ExportKeyword)
        ? [...declarationList.declarations].flatMap(namesIn)
        : [];
    });
    const aliases = exported.filter(([, local]) => this.isAlias(scopes.declarationOf(local)));
    return {
      aliases: new Set(aliases.map(([{ text }]) => text)),
      hasSymbol: exported.some(([, local]) => this.isSymbol(local)),
    };
  }

  private isSymbol(expression: ts.Node): boolean {
    const aliases = new Set([expression]);
    for (const each of aliases) {
      if (this.scopes.isGlobal(each, "Symbol")) return true;
      aliases.add(this.scopes.initializerOf(each) ?? each);
    }
    return false;
  }
}
