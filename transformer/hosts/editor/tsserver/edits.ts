// Code fixes and refactorings. One that is made on the lowered text is used only if it leaves no trace of that text.

import type ts from "typescript";
import type { Span } from "../../../core/sites/site.js";
import { namePattern } from "../../../util/name-pattern.js";
import { toTextSpan } from "../shared/positions.js";
import { FIXABLE_CODES, quickFixes } from "../shared/quick-fixes.js";
import type { Analysis } from "./editor-session.js";
import type { Features } from "./feature.js";

const OUR_REFACTOR = "ts-dunder";

/** Only the editor's own service knows what can be imported, and by which path. */
const ABOUT_IMPORTS = /import|installTypes/i;

function spanOf(range: number | ts.TextRange): { start: number; end: number } {
  return typeof range === "number"
    ? { start: range, end: range }
    : { start: range.pos, end: range.end };
}

function ourFixes(
  analysis: Analysis,
  fileName: string,
  span: Span,
  codes: readonly number[],
): ts.CodeFixAction[] {
  return quickFixes(analysis, fileName, span, codes).map(
    ({ description, fileName: edited, edits }) => ({
      fixName: "tsDunder",
      description,
      changes: [
        {
          fileName: edited,
          textChanges: edits.map((edit) => ({ span: toTextSpan(edit), newText: edit.text })),
        },
      ],
    }),
  );
}

/** Stock fixes assume that the error is there in the stock program too, and may throw if it is not. */
function stockFixes(
  { typescript }: Analysis,
  ask: () => readonly ts.CodeFixAction[],
): readonly ts.CodeFixAction[] {
  try {
    return ask();
  } catch (error) {
    if (error instanceof typescript.OperationCanceledException) throw error;
    return [];
  }
}

/** An extracted function's parameters are typed by the stock checker, which takes an operator's result for a number. */
function withRealParameterTypes(
  { typescript, base, view, positions }: Analysis,
  fileName: string,
  range: ts.TextRange,
  info: ts.RefactorEditInfo,
): ts.RefactorEditInfo {
  const checker = view.program.getTypeChecker();
  const { text } = base.getSourceFile(fileName) as ts.SourceFile;
  const retyped = (parameter: string, name: string): string => {
    const use = new RegExp(`(?<![\\w$.])${namePattern(name)}(?![\\w$])`).exec(
      text.slice(range.pos, range.end),
    );
    const start = use && positions.token(fileName, range.pos + use.index);
    const [node] =
      start === null ? [] : view.nodesAt(fileName, [{ start, end: start + name.length }]);
    return node && typescript.isIdentifier(node)
      ? `${name}: ${checker.typeToString(checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(node)), node)}`
      : parameter;
  };
  const retype = ({ span, newText }: ts.TextChange): ts.TextChange => ({
    span,
    // A change before the call would shift the place where the new name is typed.
    newText:
      span.start < range.end
        ? newText
        : newText.replace(/\(.*\)/, (list) =>
            list.replace(/([\w$]+): (?:number|any|boolean)(?=[,)])/g, retyped),
          ),
  });
  return {
    ...info,
    edits: info.edits.map((edit) => ({ ...edit, textChanges: edit.textChanges.map(retype) })),
  };
}

export const EDITS: Features = {
  getCodeFixesAtPosition(analysis, fileName, start, end, codes, ...settings) {
    const { stock, service, positions } = analysis;
    const ours = ourFixes(analysis, fileName, { start, end }, codes);
    if (service === stock)
      return [...ours, ...stock.getCodeFixesAtPosition(fileName, start, end, codes, ...settings)];
    const plain = stockFixes(analysis, () =>
      stock.getCodeFixesAtPosition(fileName, start, end, codes, ...settings),
    );
    const lowered = stockFixes(analysis, () =>
      service.getCodeFixesAtPosition(
        fileName,
        positions.token(fileName, start),
        positions.caret(fileName, end),
        codes,
        ...settings,
      ),
    );
    const typed = lowered.flatMap((fix) => {
      const changes = ABOUT_IMPORTS.test(fix.fixName) ? undefined : positions.edits(fix.changes);
      return changes ? { ...fix, changes } : [];
    });
    const isWanted = ({ fixName }: ts.CodeFixAction): boolean =>
      ABOUT_IMPORTS.test(fixName) ||
      (lowered.some((fix) => fix.fixName === fixName) &&
        !typed.some((fix) => fix.fixName === fixName));
    return [...ours, ...plain.filter(isWanted), ...typed];
  },

  getCombinedCodeFix({ stock, service, positions }, scope, fixId, ...settings) {
    const lowered = ABOUT_IMPORTS.test(String(fixId))
      ? undefined
      : service.getCombinedCodeFix(scope, fixId, ...settings);
    const changes = lowered && positions.edits(lowered.changes);
    return changes ? { ...lowered, changes } : stock.getCombinedCodeFix(scope, fixId, ...settings);
  },

  // VS Code asks for fixes only for the codes that tsserver itself knows, so ours are offered as refactorings too.
  getApplicableRefactors(analysis, fileName, range, preferences, reason, kind, ...rest) {
    const wanted = kind === undefined || "refactor.rewrite".startsWith(kind);
    const actions = (wanted ? ourFixes(analysis, fileName, spanOf(range), FIXABLE_CODES) : []).map(
      ({ description }) => ({
        name: description,
        description,
        kind: "refactor.rewrite",
      }),
    );
    const ours =
      actions.length > 0 ? [{ name: OUR_REFACTOR, description: "Fix the operator", actions }] : [];
    return [
      ...ours,
      ...analysis.stock.getApplicableRefactors(fileName, range, preferences, reason, kind, ...rest),
    ];
  },

  getEditsForRefactor(analysis, fileName, formatting, range, refactor, action, ...rest) {
    const { stock, service, positions } = analysis;
    if (refactor === OUR_REFACTOR) {
      return {
        edits:
          ourFixes(analysis, fileName, spanOf(range), FIXABLE_CODES).find(
            ({ description }) => description === action,
          )?.changes ?? [],
      };
    }
    if (refactor === "Infer function return type") {
      const lowered = service.getEditsForRefactor(
        fileName,
        formatting,
        positions.token(fileName, spanOf(range).start),
        refactor,
        action,
        ...rest,
      );
      const edits = lowered && positions.edits(lowered.edits);
      if (edits) return { edits };
    }
    const info = stock.getEditsForRefactor(fileName, formatting, range, refactor, action, ...rest);
    return info && typeof range !== "number" && action.startsWith("function_scope")
      ? withRealParameterTypes(analysis, fileName, range, info)
      : info;
  },
};
