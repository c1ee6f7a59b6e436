// Converts between the compiler's diagnostics and our plain messages, and prints them as tsc does.
import type ts from "typescript";
import type { Sources } from "../../util/sources.js";
import type { Message } from "../compiler.js";
import { asWarning, toDiagnostic } from "./diagnostic-mapper.js";
import type { TypeScript } from "./typescript.js";

export function toMessage(typescript: TypeScript, diagnostic: ts.Diagnostic): Message {
  const { code, messageText, file, start, length = 0, relatedInformation } = diagnostic;
  return {
    code,
    text: typescript.flattenDiagnosticMessageText(messageText, "\n"),
    fileName: file?.fileName,
    start,
    end: start === undefined ? undefined : start + length,
    related: relatedInformation?.map((related) => toMessage(typescript, related)),
  };
}

export function fromMessage(
  typescript: TypeScript,
  message: Message,
  sources: Sources,
): ts.Diagnostic {
  const { code, text, fileName, start = 0, end = start, related } = message;
  // Printing needs only the name and the lines.
  const file = fileName
    ? Object.assign(typescript.createSourceFile(fileName, "", typescript.ScriptTarget.Latest), {
        text: sources.read(fileName),
      })
    : undefined;
  const diagnostic = toDiagnostic({ code, message: text }, file, file && { start, end });
  return {
    ...(message.isWarning ? asWarning(diagnostic) : diagnostic),
    relatedInformation: related?.map((each) => fromMessage(typescript, each, sources)),
  };
}

export function formatDiagnostic(
  typescript: TypeScript,
  diagnostic: ts.Diagnostic,
  pretty: boolean,
): string {
  const { newLine, useCaseSensitiveFileNames } = typescript.sys;
  const host = {
    getCurrentDirectory: () => process.cwd(),
    getCanonicalFileName: (name: string) => (useCaseSensitiveFileNames ? name : name.toLowerCase()),
    getNewLine: () => newLine,
  };
  return pretty
    ? typescript.formatDiagnosticsWithColorAndContext([diagnostic], host) + newLine
    : typescript.formatDiagnostic(diagnostic, host);
}
