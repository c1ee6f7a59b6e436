import type ts from "typescript";
import type { Problem } from "../../core/diagnostics.js";
import type { FileState } from "../../core/lower/file-state.js";
import { reportOf } from "../../core/report.js";
import type { Span } from "../../core/sites/site.js";

const ERROR = 1 satisfies ts.DiagnosticCategory.Error;

const WARNING = 0 satisfies ts.DiagnosticCategory.Warning;

export function asWarning(diagnostic: ts.Diagnostic): ts.Diagnostic {
  return { ...diagnostic, category: WARNING };
}

export function toDiagnostic(
  { code, message }: Problem,
  file?: ts.SourceFile,
  span?: Span,
): ts.Diagnostic {
  return {
    category: ERROR,
    code,
    messageText: message,
    file,
    start: span?.start,
    length: span && span.end - span.start,
  };
}

/** Moves the diagnostics of a lowered program to the user's own files and offsets. */
export class DiagnosticMapper {
  constructor(
    private readonly base: ts.Program,
    private readonly files: ReadonlyMap<string, FileState>,
  ) {}

  /** A diagnostic that has been moved already is left alone. */
  move<D extends ts.DiagnosticRelatedInformation>(diagnostic: D): D {
    const related = (diagnostic as ts.Diagnostic).relatedInformation?.map((each) =>
      this.move(each),
    );
    const moved = related ? { ...diagnostic, relatedInformation: related } : diagnostic;
    const { file, start, length = 0 } = diagnostic;
    const lowered = file && this.files.get(file.fileName)?.lowered;
    if (!lowered || start === undefined || file.text !== lowered.text) return moved;
    const span = lowered.mapping.spanToOriginal({ start, end: start + length });
    return {
      ...moved,
      file: this.base.getSourceFile(file.fileName),
      start: span.start,
      length: span.end - span.start,
    };
  }

  warnings(fileNames: Iterable<string>): ts.Diagnostic[] {
    return [...fileNames].flatMap((fileName) =>
      reportOf(this.files.get(fileName)).warnings.map((problem) =>
        asWarning(toDiagnostic(problem, this.base.getSourceFile(fileName), problem)),
      ),
    );
  }

  /** The compiler's semantic diagnostics for these files, moved, with ours among them. */
  merge(diagnostics: readonly ts.Diagnostic[], fileNames: Iterable<string>): ts.Diagnostic[] {
    const reports = new Map(
      [...fileNames].map((fileName) => [fileName, reportOf(this.files.get(fileName))]),
    );
    const seen = new Set<string>();
    const kept = diagnostics
      .map((diagnostic) => this.move(diagnostic))
      .filter(({ file, code, start = 0, length = 0, messageText }) => {
        if (!file || !this.files.has(file.fileName)) return true;
        // A target that is written out twice would be reported twice.
        const key = `${file.fileName} ${start} ${length} ${code} ${typeof messageText === "string" ? messageText : messageText.messageText}`;
        return (
          !seen.has(key) &&
          seen.add(key) &&
          (reports.get(file.fileName)?.keeps(code, { start, end: start + length }) ?? true)
        );
      });
    const ours = [...reports].flatMap(([fileName, { problems }]) =>
      problems.map((problem) => toDiagnostic(problem, this.base.getSourceFile(fileName), problem)),
    );
    return [...kept, ...ours];
  }
}
