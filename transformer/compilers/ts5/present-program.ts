import type ts from "typescript";
import type { FileState } from "../../core/lower/file-state.js";
import { remapOutput } from "../../core/text/source-maps.js";
import { DiagnosticMapper } from "./diagnostic-mapper.js";
import type { TypeScript } from "./typescript.js";

type FileDiagnostics = (
  file?: ts.SourceFile,
  token?: ts.CancellationToken,
) => readonly ts.Diagnostic[];

/** The builder behind `--watch`, `--incremental` and `-b` asks for semantic diagnostics by this name. */
type BuilderView = { getBindAndCheckDiagnostics?: FileDiagnostics };

export type OutputListener = (
  name: string,
  text: string,
  sources: readonly ts.SourceFile[] | undefined,
) => void;

/** Makes a lowered program refer to the user's text, in its diagnostics and in the source maps that it emits. */
export function presentProgram(
  typescript: TypeScript,
  program: ts.Program,
  base: ts.Program,
  host: ts.CompilerHost,
  files: ReadonlyMap<string, FileState>,
  onOutput?: OutputListener,
): void {
  const mapper = new DiagnosticMapper(base, files);
  const inProgram = (file: ts.SourceFile | undefined): ts.SourceFile | undefined =>
    file && (program.getSourceFile(file.fileName) ?? file);
  const semantic =
    (get: FileDiagnostics): FileDiagnostics =>
    (file, token) =>
      typescript.sortAndDeduplicateDiagnostics(
        mapper.merge(get(inProgram(file), token), file ? [file.fileName] : files.keys()),
      );
  const { getSemanticDiagnostics, getDeclarationDiagnostics, emit } = program;
  const builderView = program as BuilderView;

  program.getSemanticDiagnostics = semantic(getSemanticDiagnostics);
  if (builderView.getBindAndCheckDiagnostics)
    builderView.getBindAndCheckDiagnostics = semantic(builderView.getBindAndCheckDiagnostics);
  if (program === base) return;

  const { getSyntacticDiagnostics } = program;
  program.getSyntacticDiagnostics = (file, token) => {
    const written = base.getSyntacticDiagnostics(file && base.getSourceFile(file.fileName), token);
    // If only the lowered text fails to parse, the fault is ours, and it must still fail the build.
    return written.length > 0
      ? written
      : getSyntacticDiagnostics(inProgram(file), token).map((diagnostic) =>
          mapper.move(diagnostic),
        );
  };
  program.getDeclarationDiagnostics = (file, token) =>
    getDeclarationDiagnostics(inProgram(file), token).map((diagnostic) => mapper.move(diagnostic));
  program.emit = (file, writeFile, ...rest) => {
    const write: ts.WriteFileCallback = (name, text, byteOrderMark, onError, sources, data) => {
      const corrected = remapOutput(
        name,
        text,
        sources?.map(({ fileName }) => files.get(fileName)) ?? [],
      );
      onOutput?.(name, corrected, sources);
      if (writeFile) writeFile(name, corrected, byteOrderMark, onError, sources, data);
      else host.writeFile(name, corrected, byteOrderMark, onError, sources, data);
    };
    const result = emit(inProgram(file), write, ...rest);
    return {
      ...result,
      diagnostics: result.diagnostics.map((diagnostic) => mapper.move(diagnostic)),
    };
  };
}
