import type ts from "typescript";
import { toDiagnostic } from "../compilers/classic/diagnostic-mapper.js";
import type { TypeScript } from "../compilers/classic/typescript.js";
import { entryProblems, spanOfKey } from "./plugin-options.js";

/** The faults of a tsconfig entry, each at its key. */
export function entryDiagnostics(
  typescript: TypeScript,
  entry: Record<string, unknown>,
  { configFilePath }: ts.CompilerOptions,
): ts.Diagnostic[] {
  return entryProblems(entry).map((problem) => {
    const text =
      typeof configFilePath === "string" ? typescript.sys.readFile(configFilePath) : undefined;
    const span = text === undefined ? undefined : spanOfKey(text, problem.key);
    return span
      ? toDiagnostic(
          problem,
          typescript.parseJsonText(configFilePath as string, text as string),
          span,
        )
      : toDiagnostic(problem);
  });
}

export function addOptionsDiagnostics(
  program: ts.Program,
  diagnostics: readonly ts.Diagnostic[],
): void {
  if (diagnostics.length === 0) return;
  const { getOptionsDiagnostics } = program;
  program.getOptionsDiagnostics = (token) => [...getOptionsDiagnostics(token), ...diagnostics];
}
