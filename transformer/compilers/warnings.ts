import type { FileState } from "../core/lower/file-state.js";
import { reportOf } from "../core/report.js";
import type { Message } from "./compiler.js";

/**
 * The warnings of these files. They are kept apart from the compiler's diagnostics, any of which would change its exit
 * code.
 */
export function warningsOf(files: Iterable<FileState>): Message[] {
  return [...files].flatMap((file) =>
    reportOf(file).warnings.map(({ code, message, start, end }) => ({
      code,
      text: message,
      fileName: file.fileName,
      start,
      end,
      isWarning: true,
    })),
  );
}
