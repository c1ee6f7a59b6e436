// What the hosts that read a project from disk need from a compiler, whatever its version.
import type { Lowering } from "../core/engine.js";
import type { LowerOptions } from "../core/lower/file-scope.js";
import type { View } from "../core/types.js";

/** A diagnostic, in the user's own text. */
export interface Message {
  readonly code: number;
  readonly text: string;
  readonly fileName?: string;
  readonly start?: number;
  readonly end?: number;
}

export interface Config {
  readonly fileNames: readonly string[];
  /** In the compiler's own form. */
  readonly options: Readonly<Record<string, unknown>>;
  /** The tsconfig files that this one refers to. */
  readonly references: readonly string[];
  readonly errors: readonly Message[];
}

export interface Compilation extends Lowering<View> {
  syntaxErrors(fileName: string): Message[];
  /** The full type check, with our own diagnostics. */
  typeErrors(): Message[];
  javascript(fileName: string): string;
}

export interface Session {
  /** Reads what changed on disk. */
  update(config: Config): Compilation;
}

export interface Compiler {
  readonly version: string;
  readConfig(path: string): Config;
  /** The configuration of files that have no tsconfig. */
  makeConfig(directory: string, compilerOptions: object): Config;
  /** The file that an import names. */
  resolve(
    config: Config,
    specifier: string,
    importer: string,
    isCommonJs: boolean,
  ): string | undefined;
  open(options?: LowerOptions): Session;
  close(): void;
}
