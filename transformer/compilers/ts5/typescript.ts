import type ts from "typescript";

/** TypeScript 5 or 6, which runs in this process. The host says which copy. */
export type TypeScript = typeof ts;

/** ts-patch runs every program transformer inside `createProgram`, and exports the plain one under this name. */
export function createPlainProgram(
  typescript: TypeScript,
  options: ts.CreateProgramOptions,
): ts.Program {
  const { originalCreateProgram = typescript.createProgram } = typescript as {
    originalCreateProgram?: TypeScript["createProgram"];
  };
  return originalCreateProgram(options);
}

/** For a second copy of a package, a program holds a stand-in for the first. No host may hand that to another program. */
export function parsedFileOf(file: ts.SourceFile | undefined): ts.SourceFile | undefined {
  return (
    (file as { redirectInfo?: { unredirected: ts.SourceFile } } | undefined)?.redirectInfo
      ?.unredirected ?? file
  );
}
