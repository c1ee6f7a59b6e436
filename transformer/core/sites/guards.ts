// `import "ts-dunder/required"` throws on load, and is taken out of every file that the transformer sees.
import type ts from "typescript";
import type { Guard } from "./site.js";
import { type Syntax, skipTrivia } from "./syntax.js";

export const GUARD = "ts-dunder/required";

function specifierOf({ kinds }: Syntax, statement: ts.Node): ts.Node | undefined {
  if (statement.kind === kinds.ImportDeclaration) {
    const { importClause, moduleSpecifier } = statement as ts.ImportDeclaration;
    return importClause ? undefined : moduleSpecifier;
  }
  const call =
    statement.kind === kinds.ExpressionStatement &&
    ((statement as ts.ExpressionStatement).expression as ts.CallExpression);
  const isRequire =
    call &&
    call.kind === kinds.CallExpression &&
    (call.expression as ts.Identifier).text === "require";
  return isRequire ? call.arguments[0] : undefined;
}

export function findGuards(syntax: Syntax, file: ts.SourceFile): Guard[] {
  const { text } = file;
  if (!text.includes(GUARD)) return [];
  const statements = [...file.statements];
  const isGuard = (statement: ts.Node): boolean =>
    (specifierOf(syntax, statement) as ts.StringLiteral | undefined)?.text === GUARD;
  const hasOtherModuleSyntax = statements.some(
    (statement) => !isGuard(statement) && syntax.isModuleSyntax(statement),
  );
  return statements.filter(isGuard).map((statement) => {
    const marksModule = statement.kind === syntax.kinds.ImportDeclaration && !hasOtherModuleSyntax;
    const followsOpenStatement = statement.pos > 0 && text[statement.pos - 1] !== ";";
    const replacement = marksModule ? "export {};" : followsOpenStatement ? ";" : "";
    return { start: skipTrivia(text, statement.pos), end: statement.end, replacement };
  });
}
