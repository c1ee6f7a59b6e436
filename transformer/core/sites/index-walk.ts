import type ts from "typescript";
import type { Operand, SiteDetails, Span, Use } from "./site.js";
import { SiteWalk, type Visit } from "./site-walk.js";
import { SymbolSpellings } from "./symbol-spellings.js";
import { skipTrivia } from "./syntax.js";

/** The part of the walk that lists the sites of `a[k]`. */
export class IndexWalk extends SiteWalk {
  protected readonly spellings = new SymbolSpellings(this.scopes);
  protected usesSymbols = false;

  /** The span and use of a site that may be a whole statement. */
  protected extent({ node, role, statementEnd }: Visit): [Span, Use] {
    const use = role === "statement" || role === "discarded" ? role : "value";
    return [{ start: this.read.startOf(node), end: statementEnd ?? node.end }, use];
  }

  /** The operands of `a[k]`, which are queued, unless the node is something else or its key is a protocol symbol. */
  protected indexing(
    node: ts.Node,
    writes: boolean,
  ): { operands: Operand[]; at: Span; optional: boolean; inChain: boolean } | undefined {
    if (node.kind !== this.syntax.kinds.ElementAccessExpression) return undefined;
    const { expression, argumentExpression, questionDotToken } = node as ts.ElementAccessExpression;
    if (this.spellings.methodOf(this.syntax.skipParentheses(argumentExpression))) {
      this.usesSymbols ||= writes;
      return undefined;
    }
    if (this.text[node.end - 1] !== "]") return undefined;
    const start = skipTrivia(this.text, (questionDotToken ?? expression).end);
    const key = this.key(argumentExpression);
    const operands = [this.operand(expression), key];
    return {
      operands,
      at: { start, end: start + 1 },
      optional: questionDotToken !== undefined,
      inChain: this.read.isOptionalChain(node),
    };
  }

  private key(node: ts.Node): Operand {
    const { syntax } = this;
    const elements: ts.Node[] = [syntax.skipParentheses(node)];
    while (syntax.operatorOf(elements[0]) === syntax.kinds.CommaToken) {
      const { left, right } = elements[0] as ts.BinaryExpression;
      elements.splice(0, 1, left, right);
    }
    return elements.length === 1
      ? this.operand(node)
      : { ...this.read.operand(node), elements: elements.map((each) => this.operand(each)) };
  }

  protected element(node: ts.ElementAccessExpression, { role, operand }: Visit): void {
    const isTarget = role === "write" || role === "update";
    const indexing = this.indexing(node, isTarget);
    if (!indexing) return this.push(node.expression);
    const { operands, at, optional, inChain } = indexing;
    const details: SiteDetails = isTarget
      ? { kind: "item-target", reads: role === "update" }
      : {
          kind: "getitem",
          optional,
          inChain,
          underNew: role === "new",
          isCallee: role === "callee",
        };
    // `new a[i][j]()` must not become `new a.getitem(i)[j]()`.
    if (role === "new")
      this.pending[this.pending.length - 1] = { node: node.expression, role, operand: operands[0] };
    this.add(details, { start: operands[0].start, end: node.end }, at, operands, operand);
  }

  protected deletion(node: ts.DeleteExpression, visit: Visit): void {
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
