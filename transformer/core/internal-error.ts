// Whatever throws inside the engine is our fault, and must not pass for a fault of the user's code.
import { CODES, SetupError } from "./diagnostics.js";

export class InternalError extends Error {
  /** The versions of ts-dunder and of the compiler. The core reads no files, so its caller says what they are. */
  static versions = (): string => "ts-dunder";

  constructor(fileName: string | undefined, cause: Error) {
    super(
      `error TS${CODES.internalError}: ${InternalError.versions()} failed${fileName ? ` on '${fileName}'` : ""}. This is a bug in ts-dunder, ` +
        `and not in your code. Please report it, with that code if you can, and with this trace:\n${cause.stack}`,
      { cause },
    );
    this.stack = this.message;
  }
}

/** The error as one of ours, unless it already says what is wrong. The system words its own failures. */
export function attributed(fileName: string | undefined, error: Error): Error {
  const isExplained =
    error instanceof InternalError || error instanceof SetupError || "syscall" in error;
  return isExplained ? error : new InternalError(fileName, error);
}

/** Runs a step of the engine for one file. */
export function blaming<Result>(fileName: string | undefined, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    // The editor cancels a request by throwing what is no `Error`.
    throw error instanceof Error ? attributed(fileName, error) : error;
  }
}
