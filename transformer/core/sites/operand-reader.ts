import type ts from "typescript";
import { isComparison } from "../../../runtime/protocol/operators.js";
import { JAVASCRIPT_FILE } from "../../util/file-names.js";
import type { Operand, Span, Target } from "./site.js";
import { type Syntax, skipTrivia } from "./syntax.js";

/** Describes the expressions of one file as operands. */
export class OperandReader {
  private readonly isJavaScript: boolean;

  constructor(
    private readonly syntax: Syntax,
    private readonly text: string,
    fileName: string,
  ) {
    this.isJavaScript = JAVASCRIPT_FILE.test(fileName);
  }

  span(node: ts.Node): Span {
    return { start: this.startOf(node), end: node.end };
  }

  startOf(node: ts.Node): number {
    const { pos } = node;
    const start = skipTrivia(this.text, pos);
    if (!this.isJavaScript || this.text[start] !== "(") return start;
    // A JSDoc cast belongs to its parenthesis: nothing may come between them.
    const cast = /\/\*\*\s*@(?:type|satisfies)\b(?:(?!\*\/)[\s\S])*\*\/\s*$/.exec(
      this.text.slice(pos, start),
    );
    return cast ? pos + cast.index : start;
  }

  operand(node: ts.Node): Operand {
    const { kinds } = this.syntax;
    const isOptionalChain = this.isOptionalChain(node);
    return {
      start: this.startOf(node),
      end: node.end,
      form: this.formOf(node),
      isNumeral: this.syntax.numeralOf(node) !== undefined,
      isReceiver: this.isReceiver(node),
      isOptionalChain,
      isSuper: node.kind === kinds.SuperKeyword,
      isComma: this.syntax.operatorOf(node) === kinds.CommaToken,
      isPath: this.isPath(node),
      isComparison: isComparison(this.syntax.binary.get(this.syntax.operatorOf(node) ?? -1) ?? ""),
      site: undefined,
    };
  }

  target(node: ts.Node): Target {
    const { kinds } = this.syntax;
    const core = this.syntax.unwrap(node) as ts.ElementAccessExpression;
    const isElement = core.kind === kinds.ElementAccessExpression;
    return {
      core: this.operand(core),
      object:
        isElement || core.kind === (kinds.PropertyAccessExpression as number)
          ? this.operand(core.expression)
          : undefined,
      key: isElement ? this.operand(core.argumentExpression) : undefined,
    };
  }

  isOptionalChain(node: ts.Node): boolean {
    for (
      let link = node as ts.CallExpression;
      this.isLink(link);
      link = link.expression as ts.CallExpression
    ) {
      if (link.questionDotToken) return true;
    }
    return false;
  }

  formOf(node: ts.Node): Operand["form"] {
    const { kinds } = this.syntax;
    switch (node.kind) {
      case kinds.Identifier:
        return (node as ts.Identifier).text === "undefined" ? "literal" : "name";
      case kinds.ThisKeyword:
      case kinds.SuperKeyword:
        return "this";
      case kinds.NumericLiteral:
      case kinds.BigIntLiteral:
      case kinds.StringLiteral:
      case kinds.TrueKeyword:
      case kinds.FalseKeyword:
      case kinds.NullKeyword:
        return "literal";
      case kinds.NoSubstitutionTemplateLiteral:
      case kinds.TemplateExpression:
      case kinds.TypeOfExpression:
      case kinds.VoidExpression:
      case kinds.DeleteExpression:
      case kinds.PrivateIdentifier:
        return "primitive";
      case kinds.PrefixUnaryExpression: {
        const { operator, operand } = node as ts.PrefixUnaryExpression;
        if (operator === kinds.ExclamationToken) return "primitive";
        return operand.kind === kinds.NumericLiteral || operand.kind === kinds.BigIntLiteral
          ? "literal"
          : "other";
      }
      case kinds.BinaryExpression: {
        const token = (node as ts.BinaryExpression).operatorToken.kind;
        const tests = [
          kinds.EqualsEqualsEqualsToken,
          kinds.ExclamationEqualsEqualsToken,
          kinds.InstanceOfKeyword,
          kinds.InKeyword,
        ];
        return tests.includes(token) ? "primitive" : "other";
      }
      case kinds.ParenthesizedExpression: {
        const inner = this.formOf((node as ts.ParenthesizedExpression).expression);
        return inner === "name" ? "other" : inner;
      }
      case kinds.ConditionalExpression:
        return this.formOf((node as ts.ConditionalExpression).whenTrue) === "contextual"
          ? "contextual"
          : "other";
      case kinds.NewExpression:
        return (node as ts.NewExpression).arguments?.length ||
          (node as ts.NewExpression).typeArguments
          ? "other"
          : "contextual";
      case kinds.ArrayLiteralExpression:
      case kinds.ObjectLiteralExpression:
      case kinds.ArrowFunction:
      case kinds.FunctionExpression:
        return "contextual";
      default:
        return "other";
    }
  }

  private isLink(node: ts.Node): boolean {
    const { kinds } = this.syntax;
    const { kind } = node;
    return (
      kind === kinds.PropertyAccessExpression ||
      kind === kinds.ElementAccessExpression ||
      kind === kinds.CallExpression ||
      kind === kinds.NonNullExpression
    );
  }

  private isReceiver(node: ts.Node): boolean {
    const { kinds } = this.syntax;
    // These would be taken for a block or a declaration if the operand moved to the start of a statement.
    let first = node;
    while (this.isLink(first)) first = (first as ts.CallExpression).expression;
    if (
      [kinds.ObjectLiteralExpression, kinds.FunctionExpression, kinds.ClassExpression].includes(
        first.kind,
      )
    )
      return false;
    switch (node.kind) {
      case kinds.NewExpression:
        return (node as ts.NewExpression).arguments !== undefined;
      case kinds.Identifier:
      case kinds.ThisKeyword:
      case kinds.SuperKeyword:
      case kinds.ParenthesizedExpression:
      case kinds.ArrayLiteralExpression:
      case kinds.TaggedTemplateExpression:
        return true;
      default:
        return this.isLink(node);
    }
  }

  private isPath(node: ts.Node): boolean {
    const { kinds } = this.syntax;
    for (
      let link = node as ts.ElementAccessExpression;
      ;
      link = link.expression as ts.ElementAccessExpression
    ) {
      const kind: number = link.kind;
      if (kind === kinds.Identifier || kind === kinds.ThisKeyword) return true;
      const isStep =
        kind === kinds.ElementAccessExpression
          ? ["literal", "name"].includes(this.formOf(link.argumentExpression))
          : kind === kinds.PropertyAccessExpression ||
            kind === kinds.NonNullExpression ||
            kind === kinds.ParenthesizedExpression;
      if (!isStep) return false;
    }
  }
}
