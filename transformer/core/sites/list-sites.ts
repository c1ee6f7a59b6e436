import type ts from "typescript";
import { METHOD_NAMES, type MethodName } from "../../../runtime/protocol/operators.js";
import { Bindings, findPrologue, importsRuntime } from "./file-facts.js";
import { findGuards } from "./guards.js";
import { OperandReader } from "./operand-reader.js";
import { childRoles, type Role } from "./roles.js";
import { selfContainedStatements } from "./self-contained.js";
import type { FileSites, Operand, Site, SiteDetails, Span, Use } from "./site.js";
import { type Syntax, skipTrivia } from "./syntax.js";

interface Visit {
  readonly node: ts.Node;
  readonly role: Role;
  /** The operand that this node computes, to be linked to its site. */
  readonly operand?: Operand;
  /** The end of the statement, when the node is all of one. */
  readonly statementEnd?: number;
}

const PROTOCOL_NAMES: ReadonlySet<string> = new Set(METHOD_NAMES);

/** Operators on literals are left out, unless `everything` is wanted for an explanation. */
export function listSites(syntax: Syntax, file: ts.SourceFile, everything = false): FileSites {
  return new SiteLister(syntax, file, everything).list();
}

/** Walks with a stack of its own: generated code has chains of thousands of terms. */
class SiteLister {
  private readonly sites: Site[] = [];
  private readonly pending: Visit[] = [];
  private readonly unguardedStarts = new Set<number>();
  private readonly enums: Span[] = [];
  private readonly bindings: Bindings;
  private readonly read: OperandReader;
  private readonly text: string;
  private usesSymbols = false;

  constructor(
    private readonly syntax: Syntax,
    private readonly file: ts.SourceFile,
    private readonly everything: boolean,
  ) {
    this.text = file.text;
    this.read = new OperandReader(syntax, this.text, file.fileName);
    this.bindings = new Bindings(syntax);
  }

  list(): FileSites {
    this.push(this.file);
    for (let visit = this.pending.pop(); visit; visit = this.pending.pop()) this.visit(visit);
    const sites = this.sites.sort((a, b) => a.start - b.start || b.end - a.end);
    for (const site of sites.toReversed())
      site.height =
        1 + site.operands.reduce((height, { site }) => Math.max(height, site?.height ?? 0), 0);
    return {
      sites,
      needsSymbols: this.usesSymbols && !importsRuntime(this.syntax, this.file),
      shadowsSymbol: this.bindings.declares("Symbol"),
      guards: findGuards(this.syntax, this.file),
      constants: this.bindings.constants(),
      unguardedStarts: this.unguardedStarts,
      selfContained: sites.length > 0 ? selfContainedStatements(this.syntax, this.file) : [],
      prologueAt: findPrologue(this.syntax, this.file),
    };
  }

  private push(node: ts.Node | undefined, role: Role = "value", operand?: Operand): void {
    if (node) this.pending.push({ node, role, operand });
  }

  private readonly pushValue = (node: ts.Node): void => this.push(node);

  private readonly isPrimitive = ({ form }: Operand): boolean =>
    !this.everything && (form === "literal" || form === "primitive");

  /** Describes a child as an operand, and queues it. */
  private operand(node: ts.Node, role: Role = "value"): Operand {
    const operand = this.read.operand(node);
    this.push(node, role, operand);
    return operand;
  }

  private add(
    details: SiteDetails,
    span: Span,
    at: Span,
    operands: Operand[],
    computes?: Operand,
  ): void {
    // An operand with no text is a syntax error, which TypeScript reports.
    if (operands.some(({ start, end }) => start >= end)) return;
    const inEnum = this.enums.some(({ start, end }) => start <= span.start && span.end <= end);
    const site: Site = {
      start: span.start,
      end: span.end,
      at,
      operands,
      height: 1,
      inEnum,
      ...details,
    };
    this.sites.push(site);
    if (computes) computes.site = site;
  }

  /** The span and use of a site that may be a whole statement. */
  private extent({ node, role, statementEnd }: Visit): [Span, Use] {
    const use = role === "statement" || role === "discarded" ? role : "value";
    return [{ start: this.read.startOf(node), end: statementEnd ?? node.end }, use];
  }

  private visit(visit: Visit): void {
    const { kinds } = this.syntax;
    const { node, role } = visit;
    const kind: number = node.kind;
    if (role === "condition") return this.condition(node);
    switch (kind) {
      case kinds.Identifier:
        if (role === "write" || role === "update")
          this.bindings.assign((node as ts.Identifier).text);
        return;
      case kinds.BinaryExpression:
        return this.binary(node as ts.BinaryExpression, visit);
      case kinds.PrefixUnaryExpression:
      case kinds.PostfixUnaryExpression:
        return this.unary(node as ts.PrefixUnaryExpression, visit);
      case kinds.ElementAccessExpression:
        return this.element(node as ts.ElementAccessExpression, visit);
      case kinds.DeleteExpression:
        return this.deletion(node as ts.DeleteExpression, visit);
      case kinds.PropertyAccessExpression:
        if (this.protocolName(node)) this.usesSymbols = true;
        return this.push(
          (node as ts.PropertyAccessExpression).expression,
          role === "new" ? role : "value",
        );
      case kinds.ParenthesizedExpression:
        return this.push(
          (node as ts.ParenthesizedExpression).expression,
          role === "statement" ? "discarded" : role === "new" ? "value" : role,
          visit.operand,
        );
      case kinds.CallExpression:
        return this.call(node as ts.CallExpression);
      case kinds.NewExpression:
        this.push((node as ts.NewExpression).expression, "new");
        return (node as ts.NewExpression).arguments?.forEach(this.pushValue);
      case kinds.ExpressionStatement:
        this.pending.push({
          node: (node as ts.ExpressionStatement).expression,
          role: "statement",
          statementEnd: node.end,
        });
        return;
      case kinds.SwitchStatement:
        return this.switchStatement(node as ts.SwitchStatement);
    }
    if (kind >= kinds.FirstTypeNode && kind <= kinds.LastTypeNode && kind !== kinds.TypeLiteral)
      return;
    this.other(node, kind, role);
  }

  private other(node: ts.Node, kind: number, role: Role): void {
    const { kinds } = this.syntax;
    switch (kind) {
      case kinds.EnumDeclaration:
        this.enums.push(this.read.span(node));
        break;
      case kinds.SourceFile:
      case kinds.Block:
      case kinds.ModuleBlock:
      case kinds.CaseClause:
      case kinds.DefaultClause:
        this.noteUnguarded((node as ts.Block).statements);
        break;
      case kinds.MethodDeclaration:
      case kinds.MethodSignature:
      case kinds.PropertyDeclaration:
      case kinds.PropertySignature:
      case kinds.PropertyAssignment:
        if (
          this.definition(
            node as ts.MethodDeclaration,
            kind === kinds.MethodSignature || kind === kinds.PropertySignature,
          )
        )
          return;
    }
    this.bindings.visit(node, kind);
    const roles = childRoles(this.syntax, node, kind, role);
    node.forEachChild(roles ? (child) => this.push(child, roles(child)) : this.pushValue);
  }

  private noteUnguarded(statements: readonly ts.Node[]): void {
    let open = false;
    for (const statement of statements) {
      if (open) this.unguardedStarts.add(this.read.startOf(statement));
      open = this.text[statement.end - 1] !== ";";
    }
  }

  private protocolName(node: ts.Node): MethodName | undefined {
    if (node.kind !== this.syntax.kinds.PropertyAccessExpression) return undefined;
    const { expression } = node as ts.PropertyAccessExpression;
    if (
      !this.text.startsWith("Symbol", expression.end - 6) ||
      !/^(globalThis\.)?Symbol$/.test(
        this.text.slice(this.read.startOf(expression), expression.end),
      )
    ) {
      return undefined;
    }
    const name = (node as ts.PropertyAccessExpression).name.text;
    return PROTOCOL_NAMES.has(name) ? (name as MethodName) : undefined;
  }

  /** Returns true for a signature: it runs no code, so it needs no symbols. */
  private definition({ name: key }: ts.MethodDeclaration, isSignature: boolean): boolean {
    const name =
      key.kind === this.syntax.kinds.ComputedPropertyName &&
      this.protocolName((key as ts.ComputedPropertyName).expression);
    if (name) {
      const operand = this.read.operand(key);
      this.add({ kind: "definition", name }, operand, operand, [operand]);
    }
    return isSignature;
  }

  /** Where only truth matters, it also does for each operand of `&&` and `||`. */
  private condition(node: ts.Node, callee?: Operand): void {
    const { kinds } = this.syntax;
    const inner = this.syntax.skipParentheses(node) as ts.BinaryExpression;
    const token = this.syntax.operatorOf(inner);
    if (!callee && (token === kinds.AmpersandAmpersandToken || token === kinds.BarBarToken)) {
      this.push(inner.left, "condition");
      this.push(inner.right, "condition");
      return;
    }
    const operand = this.operand(node);
    if (!this.isPrimitive(operand))
      this.add({ kind: "test" }, operand, operand, callee ? [operand, callee] : [operand]);
  }

  private call(node: ts.CallExpression): void {
    const { kinds } = this.syntax;
    const { expression, arguments: list } = node;
    const isBoolean =
      expression.kind === kinds.Identifier && (expression as ts.Identifier).text === "Boolean";
    if (isBoolean && list.length === 1 && list[0].kind !== kinds.SpreadElement)
      return this.condition(list[0], this.read.operand(expression));
    this.push(expression);
    list.forEach(this.pushValue);
  }

  private switchStatement(node: ts.SwitchStatement): void {
    const subject = this.read.operand(node.expression);
    const cases = node.caseBlock.clauses
      .flatMap((clause) =>
        clause.kind === this.syntax.kinds.CaseClause
          ? [this.read.operand((clause as ts.CaseClause).expression)]
          : [],
      )
      .filter((operand) => !this.isPrimitive(operand) && operand.form !== "this");
    if (cases.length > 0 && subject.form !== "this")
      this.add({ kind: "identity", token: "switch" }, this.read.span(node), subject, [
        subject,
        ...cases,
      ]);
    node.forEachChild(this.pushValue);
  }

  private unary(node: ts.PrefixUnaryExpression, visit: Visit): void {
    const { kinds } = this.syntax;
    if (node.operator === kinds.ExclamationToken) return this.push(node.operand, "condition");
    const name = this.syntax.unary.get(node.operator);
    const operand = this.operand(node.operand, name ? "value" : "update");
    const start = this.read.startOf(node);
    if (name) {
      if (!this.isPrimitive(operand))
        this.add(
          { kind: "unary", name },
          { start, end: node.end },
          { start, end: start + 1 },
          [operand],
          visit.operand,
        );
      return;
    }
    const [span, use] = this.extent(visit);
    const postfix = node.kind === (kinds.PostfixUnaryExpression as number);
    const at = postfix ? node.end - 2 : start;
    const details = {
      name: node.operator === kinds.PlusPlusToken ? "add" : "sub",
      postfix,
      target: this.read.target(node.operand),
      use,
    } as const;
    this.add(
      { kind: "update", ...details },
      span,
      { start: at, end: at + 2 },
      [operand],
      visit.operand,
    );
  }

  private binary(node: ts.BinaryExpression, visit: Visit): void {
    const { kinds } = this.syntax;
    const token: number = node.operatorToken.kind;
    if (token === kinds.AmpersandAmpersandToken || token === kinds.BarBarToken)
      return this.logicalChain(node, token);
    if (token >= kinds.FirstAssignment && token <= kinds.LastAssignment)
      return this.assignment(node, token, visit);
    const name = this.syntax.binary.get(token);
    const isIdentity =
      token === kinds.EqualsEqualsEqualsToken || token === kinds.ExclamationEqualsEqualsToken;
    if (!name && !isIdentity && token !== kinds.InKeyword) {
      const isComma = token === kinds.CommaToken;
      this.push(node.left, isComma ? "discarded" : "value");
      return this.push(
        node.right,
        isComma && (visit.role === "statement" || visit.role === "discarded")
          ? "discarded"
          : "value",
      );
    }
    const operands = [this.operand(node.left), this.operand(node.right)];
    const span = { start: operands[0].start, end: node.end };
    const at = this.read.span(node.operatorToken);
    if (name) {
      if (!operands.every(this.isPrimitive))
        this.add({ kind: "binary", name }, span, at, operands, visit.operand);
    } else if (!isIdentity) {
      if (node.left.kind !== kinds.PrivateIdentifier)
        this.add({ kind: "contains" }, span, at, operands);
    } else if (
      !operands.some(
        (operand) => this.isPrimitive(operand) || (operand.form === "this" && !this.everything),
      )
    ) {
      this.add(
        { kind: "identity", token: token === kinds.EqualsEqualsEqualsToken ? "===" : "!==" },
        span,
        at,
        operands,
      );
    }
  }

  private logicalChain(chain: ts.BinaryExpression, token: number): void {
    this.push(chain.right);
    for (let link: ts.BinaryExpression | undefined = chain; link; ) {
      const inner: ts.BinaryExpression | undefined =
        this.syntax.operatorOf(link.left) === token
          ? (link.left as ts.BinaryExpression)
          : undefined;
      const operand = this.operand(inner ? inner.right : link.left);
      const at = this.read.span(link.operatorToken);
      const rest = { start: this.read.startOf(link.right), end: chain.end };
      if (!this.isPrimitive(operand) && rest.start < rest.end) {
        if (token === this.syntax.kinds.BarBarToken)
          this.add({ kind: "or" }, operand, at, [operand]);
        else
          this.add({ kind: "and", rest }, { start: operand.start, end: chain.end }, at, [operand]);
      }
      link = inner;
    }
  }

  private assignment(node: ts.BinaryExpression, token: number, visit: Visit): void {
    const { kinds } = this.syntax;
    const [span, use] = this.extent(visit);
    if (token === kinds.EqualsToken) {
      // Inside a pattern, `a[k] = 1` is a target with a default.
      const indexing = visit.role === "write" ? undefined : this.indexing(node.left, true);
      if (indexing)
        return this.add({ kind: "setitem", use }, span, indexing.at, [
          ...indexing.operands,
          this.operand(node.right),
        ]);
      this.push(node.left, "write");
      return this.push(node.right);
    }
    const operands = [this.operand(node.left, "update"), this.operand(node.right)];
    const at = this.read.span(node.operatorToken);
    const name = this.syntax.compound.get(token);
    const target = this.read.target(node.left);
    if (name) this.add({ kind: "assign", name, target, use }, span, at, operands);
    else if (token !== kinds.QuestionQuestionEqualsToken) {
      this.add(
        {
          kind: "logical-assign",
          token: token === kinds.BarBarEqualsToken ? "||=" : "&&=",
          target,
          use,
        },
        span,
        at,
        operands,
      );
    }
  }

  /** The operands of `a[k]`, which are queued, unless the node is something else or its key is a protocol symbol. */
  private indexing(
    node: ts.Node,
    writes: boolean,
  ): { operands: Operand[]; at: Span; optional: boolean; inChain: boolean } | undefined {
    if (node.kind !== this.syntax.kinds.ElementAccessExpression) return undefined;
    const { expression, argumentExpression, questionDotToken } = node as ts.ElementAccessExpression;
    if (this.protocolName(argumentExpression)) {
      this.usesSymbols ||= writes;
      return undefined;
    }
    if (this.text[node.end - 1] !== "]") return undefined;
    const start = skipTrivia(this.text, (questionDotToken ?? expression).end);
    const operands = [this.operand(expression), this.operand(argumentExpression)];
    return {
      operands,
      at: { start, end: start + 1 },
      optional: questionDotToken !== undefined,
      inChain: this.read.isOptionalChain(node),
    };
  }

  private element(node: ts.ElementAccessExpression, { role, operand }: Visit): void {
    const isTarget = role === "write" || role === "update";
    const indexing = this.indexing(node, isTarget);
    if (!indexing) return this.push(node.expression);
    const { operands, at, optional, inChain } = indexing;
    const details: SiteDetails = isTarget
      ? { kind: "item-target", reads: role === "update" }
      : { kind: "getitem", optional, inChain, underNew: role === "new" };
    // `new a[i][j]()` must not become `new a.getitem(i)[j]()`.
    if (role === "new")
      this.pending[this.pending.length - 2] = { node: node.expression, role, operand: operands[0] };
    this.add(details, { start: operands[0].start, end: node.end }, at, operands, operand);
  }

  private deletion(node: ts.DeleteExpression, visit: Visit): void {
    const indexing = this.indexing(this.syntax.unwrap(node.expression), false);
    if (!indexing) return this.push(node.expression);
    const { operands, at, optional, inChain } = indexing;
    this.add(
      { kind: "delitem", optional, inChain, use: this.extent(visit)[1] },
      this.read.span(node),
      at,
      operands,
    );
  }
}
