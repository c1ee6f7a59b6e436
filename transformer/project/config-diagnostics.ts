import type ts from "typescript";
import type { HostCompiler } from "../compilers/host-compiler.js";
import { entryProblems, spanOfKey } from "./plugin-options.js";

/** The faults of a tsconfig entry, each at its key. */
export function entryDiagnostics(
  compiler: HostCompiler,
  entry: Record<string, unknown>,
  { configFilePath }: ts.CompilerOptions,
): ts.Diagnostic[] {
  const { typescript } = compiler;
  return entryProblems(entry).map((problem) => {
    const text =
      typeof configFilePath === "string" ? typescript.sys.readFile(configFilePath) : undefined;
    const span = text === undefined ? undefined : spanOfKey(text, problem.key);
    return span
      ? compiler.diagnostic(
          problem,
          typescript.parseJsonText(configFilePath as string, text as string),
          span,
        )
      : compiler.diagnostic(problem);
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
