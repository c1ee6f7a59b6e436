import { closeSync, constants, ftruncateSync, mkdirSync, openSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Lowering } from "../../core/engine.js";
import { remapOutput } from "../../core/text/source-maps.js";
import { digest } from "../../util/digest.js";
import type { Sync } from "./api.js";
import { cannotWrite, moveDiagnostic } from "./diagnostics.js";
import type { Ts7View } from "./view.js";

export interface Written {
  readonly path: string;
  readonly source: string;
  readonly digest: string;
}

export interface Emitted {
  readonly written: readonly Written[];
  readonly diagnostics: readonly Sync.Diagnostic[];
  readonly emitSkipped: boolean;
  /** False if an output could not be written, so that the next build must try it again. */
  readonly isWhole: boolean;
}

type Output = readonly [path: string, file: Sync.EmitOutputFile];

/** Emptying a file first makes ext4 flush it as it is closed, which takes ten times as long. */
function overwrite(path: string, text: string): void {
  const bytes = Buffer.from(text);
  const file = openSync(path, constants.O_WRONLY | constants.O_CREAT);
  try {
    writeFileSync(file, bytes);
    ftruncateSync(file, bytes.length);
  } finally {
    closeSync(file);
  }
}

/** As tsc lists them: for each source, the script before the declarations, and each after its map. */
function inEmitOrder(outputs: readonly Output[], fileNames: readonly string[]): Output[] {
  const places = new Map(fileNames.map((fileName, index) => [fileName, index]));
  const rank = ([path, { sourceFileName }]: Output): number =>
    (places.get(sourceFileName ?? "") ?? 0) * 4 +
    (/\.d\.[cm]?ts(?:\.map)?$/.test(path) ? 2 : 0) +
    (path.endsWith(".map") ? 0 : 1);
  return outputs.toSorted((a, b) => rank(a) - rank(b));
}

/** Writes the outputs of the whole program, or of only some files, with their maps moved to the user's text. */
export function emitProgram(
  { project, files, view }: Lowering<Ts7View>,
  only: readonly string[] | undefined,
): Emitted {
  const { program } = view();
  const { emitDeclarationOnly, declaration, composite } = program.getCompilerOptions();
  const emits = only
    ? [
        ...(emitDeclarationOnly ? [] : [program.getJavaScriptEmit(only)]),
        ...(declaration || composite ? [program.getDeclarationEmit(only)] : []),
      ]
    : [program.emitToString()];
  // A file that appeared during the build may have joined the lowered program, and nobody has looked at its operators.
  const known = new Set(project.fileNames);
  const outputs = inEmitOrder(
    emits
      .flatMap(({ outputFiles }) => [...outputFiles])
      .filter(([, { sourceFileName }]) => !sourceFileName || known.has(sourceFileName)),
    project.fileNames,
  );
  const written: Written[] = [];
  const failures: Sync.Diagnostic[] = [];
  const directories = new Set<string>();
  for (const [path, { text, sourceFileName: source = "" }] of outputs) {
    // The compiler reports an output that would replace an input, but its API hands the text over all the same.
    if (known.has(path)) continue;
    const output = remapOutput(path, text, [files.get(source)]);
    try {
      if (!directories.has(dirname(path))) mkdirSync(dirname(path), { recursive: true });
      directories.add(dirname(path));
      overwrite(path, output);
      written.push({ path, source, digest: digest(output) });
    } catch (error) {
      failures.push(cannotWrite(path, error));
    }
  }
  return {
    written,
    diagnostics: [
      ...emits.flatMap(({ diagnostics }) => diagnostics.map((each) => moveDiagnostic(each, files))),
      ...failures,
    ],
    emitSkipped: emits.some(({ emitSkipped }) => emitSkipped),
    isWhole: failures.length === 0,
  };
}
