import type ts from "typescript";
import type { Span } from "./site.js";
import type { Syntax } from "./syntax.js";

// Rough on purpose: a name that they miss costs one more round.
const NAME = /(?<![\w$]|[^.]\.)[A-Za-z_$][\w$]*/g;
const LOCAL = /(?<=\b(?:const|let|var) )[\w$]+/g;

/**
 * The top-level statements that name nothing imported and no protocol symbol, even through one another. A tagged
 * value rarely reaches them, so the first guess passes them by; verification does not.
 */
export function selfContainedStatements({ kinds }: Syntax, file: ts.SourceFile): Span[] {
  const { text } = file;
  const wordsOf = ({ pos, end }: ts.Node): string[] => text.slice(pos, end).match(NAME) ?? [];
  const reaching = new Set(["Symbol", "import", "require"]);
  const declaredBy = (statement: ts.Node): string[] => {
    if (statement.kind === kinds.ImportDeclaration)
      return wordsOf((statement as ts.ImportDeclaration).importClause ?? statement).filter(
        (word) => word !== "type" && word !== "as",
      );
    if (statement.kind === kinds.VariableStatement)
      return (statement as ts.VariableStatement).declarationList.declarations.flatMap(({ name }) =>
        wordsOf(name),
      );
    const { name } = statement as ts.DeclarationStatement;
    return name ? wordsOf(name) : [];
  };
  let remaining = file.statements.map((statement) => {
    const words = new Set(wordsOf(statement));
    for (const local of text.slice(statement.pos, statement.end).match(LOCAL) ?? [])
      words.delete(local);
    return { statement, words: [...words] };
  });
  for (let count = -1; count !== remaining.length; ) {
    count = remaining.length;
    remaining = remaining.filter(({ statement, words }) => {
      if (!words.some((word) => reaching.has(word))) return true;
      for (const name of declaredBy(statement)) reaching.add(name);
      return false;
    });
  }
  return remaining.map(({ statement }) => ({ start: statement.pos, end: statement.end }));
}
