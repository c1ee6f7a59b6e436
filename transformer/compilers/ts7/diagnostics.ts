import type { Problem } from "../../core/diagnostics.js";
import type { FileState } from "../../core/lower/file-state.js";
import { reportOf } from "../../core/report.js";
import type { Span } from "../../core/sites/site.js";
import { Lines } from "../../core/text/lines.js";
import type { Sources } from "../../util/sources.js";
import type { Message } from "../compiler.js";
import type { Sync, Ts7 } from "./api.js";

const WARNING = 0;
const ERROR = 1;

const CANNOT_WRITE = 5033;

/** The fields by which TypeScript 7 prints a place and its excerpt. */
function placeOf(
  text: string,
  { start, end }: Span,
): Pick<Sync.Diagnostic, "pos" | "end" | "startPosition" | "endPosition" | "sourceLines"> {
  const lines = new Lines(text);
  const [first, last] = [lines.positionOf(start), lines.positionOf(end)];
  const all = Array.from({ length: last.line - first.line + 1 }, (_, index) => first.line + index);
  const shown = all.length > 4 ? [...all.slice(0, 2), ...all.slice(-2)] : all;
  return {
    pos: start,
    end,
    startPosition: first,
    endPosition: last,
    sourceLines: shown.map((line) => ({ line, text: lines.lineText(line) })),
  };
}

export function toTs7Diagnostic(
  { code, message }: Problem,
  place?: Span & { fileName: string; text: string },
): Sync.Diagnostic {
  const where = place
    ? { fileName: place.fileName as Sync.RootedFilePath, ...placeOf(place.text, place) }
    : { pos: -1, end: -1 };
  return { ...where, code, category: ERROR, text: message };
}

export function cannotWrite(path: string, error: unknown): Sync.Diagnostic {
  const message = `Could not write file '${path}': ${(error as Error).message}.`;
  return toTs7Diagnostic({ code: CANNOT_WRITE, message });
}

/** Moves a diagnostic of the lowered program to the user's own text. */
export function moveDiagnostic(
  diagnostic: Sync.Diagnostic,
  files: ReadonlyMap<string, FileState>,
): Sync.Diagnostic {
  const relatedInformation = diagnostic.relatedInformation?.map((related) =>
    moveDiagnostic(related, files),
  );
  const file = files.get(diagnostic.fileName ?? "");
  if (!file?.lowered) return { ...diagnostic, relatedInformation };
  const span = file.lowered.mapping.spanToOriginal({ start: diagnostic.pos, end: diagnostic.end });
  return { ...diagnostic, relatedInformation, ...placeOf(file.text, span) };
}

/** The compiler's semantic diagnostics for these files, moved, with ours among them. */
export function mergeDiagnostics(
  diagnostics: readonly Sync.Diagnostic[],
  files: ReadonlyMap<string, FileState>,
  fileNames: Iterable<string>,
): Sync.Diagnostic[] {
  const reports = new Map(
    [...fileNames].map((fileName) => [fileName, reportOf(files.get(fileName))]),
  );
  const kept = diagnostics
    .map((diagnostic) => moveDiagnostic(diagnostic, files))
    .filter(
      ({ fileName = "", code, pos, end }) =>
        reports.get(fileName)?.keeps(code, { start: pos, end }) ?? true,
    );
  const ours = [...reports].flatMap(([fileName, { problems }]) =>
    problems.map((problem) =>
      toTs7Diagnostic(problem, {
        ...problem,
        fileName,
        text: (files.get(fileName) as FileState).text,
      }),
    ),
  );
  return [...kept, ...ours];
}

export function toMessage(ts7: Ts7, diagnostic: Sync.Diagnostic): Message {
  const { code, fileName, pos, end, relatedInformation } = diagnostic;
  return {
    code,
    text: ts7.sync.flattenDiagnosticMessage(diagnostic, "\n"),
    ...(fileName && { fileName, start: pos, end }),
    related: relatedInformation?.map((related) => toMessage(ts7, related)),
  };
}

export function fromMessage(message: Message, sources: Sources): Sync.Diagnostic {
  const { code, text, fileName, start = 0, end = start, related } = message;
  const place = fileName ? { fileName, start, end, text: sources.read(fileName) } : undefined;
  return {
    ...toTs7Diagnostic({ code, message: text }, place),
    category: message.isWarning ? WARNING : ERROR,
    relatedInformation: related?.map((each) => fromMessage(each, sources)),
  };
}

export function formatDiagnostic(
  { sync, api }: Ts7,
  diagnostic: Sync.Diagnostic,
  pretty: boolean,
): string {
  return pretty
    ? `${sync.formatDiagnosticsWithColorAndContext([diagnostic], api)}\n`
    : sync.formatDiagnostics([diagnostic], api);
}
