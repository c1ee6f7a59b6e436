// Merges our problems with the compiler's diagnostics for one file.

import { isInLibrary } from "../util/file-names.js";
import { type FileProblem, failsBuild } from "./diagnostics.js";
import type { FileState } from "./lower/file-state.js";
import type { Span } from "./sites/site.js";
import { skipTrivia } from "./sites/syntax.js";
import { Lines } from "./text/lines.js";

const UNUSED_EXPECT_ERROR = 2578;
const DIRECTIVE = /^\s*(?:\/\/\/?|\{?\s*\/?\*+)\s*@ts-(?:expect-error|ignore)/;

export interface Report {
  /** Our problems, less those that a comment suppresses. */
  readonly problems: readonly FileProblem[];
  /** Our warnings, less those that a comment suppresses and those that count as errors. */
  readonly warnings: readonly FileProblem[];
  /** Whether a diagnostic of the compiler, at this span of the user's text, still holds. */
  keeps(code: number, span: Span): boolean;
}

/** The line of the `@ts-expect-error` or `@ts-ignore` comment that covers a line, found as TypeScript finds it. */
function directiveAbove(lines: Lines, line: number): number | undefined {
  for (let above = line - 1; above >= 0; above--) {
    const text = lines.lineText(above);
    if (DIRECTIVE.test(text)) return above;
    if (!/^\s*(?:\/\/|$)/.test(text)) return undefined;
  }
  return undefined;
}

type Findings = Pick<
  FileState,
  "fileName" | "text" | "strict" | "problems" | "warnings" | "refusedSpans"
>;

export function reportOf(file: Findings | undefined): Report {
  // A warning in a library is one that the user cannot act on.
  const all = !file ? [] : [...file.problems, ...(isInLibrary(file.fileName) ? [] : file.warnings)];
  if (!file || all.length === 0) return { problems: [], warnings: [], keeps: () => true };
  const { text } = file;
  const lines = new Lines(text);
  const usedDirectives = new Set<number>();
  const isUnchecked = /\/\/\/?\s*@ts-nocheck/.test(text.slice(0, skipTrivia(text, 0)));
  const shown = all.filter(({ start }) => {
    const directive = directiveAbove(lines, lines.positionOf(start).line);
    if (directive !== undefined) usedDirectives.add(directive);
    return directive === undefined && !isUnchecked;
  });
  const { refusedSpans } = file;
  const isError = (problem: FileProblem): boolean => failsBuild(problem, file.strict);
  return {
    problems: shown.filter(isError),
    warnings: shown.filter((problem) => !isError(problem)),
    keeps: (code, { start, end }) =>
      !(code === UNUSED_EXPECT_ERROR && usedDirectives.has(lines.positionOf(start).line)) &&
      !refusedSpans.some((span) => span.start <= start && end <= span.end),
  };
}
