import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Native, Sync } from "../../compilers/native/api.js";
import { fromMessage, moveDiagnostic } from "../../compilers/native/native-diagnostics.js";
import { NativeProject } from "../../compilers/native/native-project.js";
import type { NativeView } from "../../compilers/native/native-view.js";
import { EditReach } from "../../core/edit-reach.js";
import { Engine, type Lowering } from "../../core/engine.js";
import { ImportGraph } from "../../core/import-graph.js";
import { remapOutput } from "../../core/source-maps.js";
import { releaseId } from "../../files/release.js";
import { Sources } from "../../files/sources.js";
import { warningsOf } from "../warnings.js";
import { checkNative, type Findings } from "./native-check.js";

export interface BuildResult extends Findings {
  readonly warnings: readonly Sync.Diagnostic[];
  readonly emitSkipped: boolean;
  readonly written: readonly string[];
}

type Output = readonly [path: string, file: Sync.EmitOutputFile];

/** As tsc lists them: for each source, the script before the declarations, and each after its map. */
function inEmitOrder(outputs: readonly Output[], fileNames: readonly string[]): Output[] {
  const places = new Map(fileNames.map((fileName, index) => [fileName, index]));
  const rank = ([path, { sourceFileName }]: Output): number =>
    (places.get(sourceFileName ?? "") ?? 0) * 4 +
    (/\.d\.[cm]?ts(?:\.map)?$/.test(path) ? 2 : 0) +
    (path.endsWith(".map") ? 0 : 1);
  return outputs.toSorted((a, b) => rank(a) - rank(b));
}

/** Builds one project with TypeScript 7, and under a watcher rebuilds only what an edit concerns. */
export class NativeProjectBuild {
  readonly project: NativeProject;
  private readonly engine = new Engine();
  private readonly sources = new Sources();
  private last:
    | { setup: string; texts: Map<string, [string, string | undefined]>; result: BuildResult }
    | undefined;
  private readonly reach = new EditReach();

  constructor(
    private readonly native: Native,
    private readonly isInSolution: boolean,
  ) {
    this.project = new NativeProject(native, this.sources);
  }

  /** Calls `onStart` and builds, unless nothing has changed since the last time. Refusals take the place of the check. */
  build(
    config: Sync.ParsedCommandLine,
    refusals: readonly Sync.Diagnostic[],
    onStart: () => void,
  ): BuildResult {
    const { project, last } = this;
    const { fileNames, options, projectReferences, errors } = config;
    // As for tsc, a referenced project is what it has built.
    project.refresh({
      fileNames,
      options: { ...options, disableSourceOfProjectReferenceRedirect: true },
      projectReferences,
    });
    const setup = JSON.stringify([
      project.fileNames,
      options,
      projectReferences,
      errors,
      project.strict,
    ]);
    const isSameSetup = last?.setup === setup;
    if (
      isSameSetup &&
      project.fileNames.every(
        (fileName) => last.texts.get(fileName)?.[0] === project.text(fileName),
      )
    )
      return { ...last.result, written: [] };
    onStart();

    const lowering = this.engine.update(project);
    const texts = new Map(
      project.fileNames.map((fileName): [string, [string, string | undefined]] => [
        fileName,
        [project.text(fileName), lowering.files.get(fileName)?.lowered?.text],
      ]),
    );
    const changed = project.fileNames.filter((fileName) =>
      texts.get(fileName)?.some((text, index) => text !== last?.texts.get(fileName)?.[index]),
    );
    const edited = { project, graph: () => ImportGraph.of(project), view: lowering.view };
    const mayBeLocal = isSameSetup && last.result.wasChecked && !last.result.emitSkipped;
    const isLocal = mayBeLocal && this.reach.noticeable(changed, edited).length === 0;
    if (!isLocal) {
      // A changed declaration may change those that are inferred from it.
      this.reach.forgetAll();
      if (mayBeLocal) this.reach.remember(changed, edited);
    }
    const failing =
      last?.result.diagnostics.flatMap(({ fileName }) =>
        fileName && texts.has(fileName) ? [fileName] : [],
      ) ?? [];
    const result = this.checkAndEmit(
      config,
      refusals,
      lowering,
      isLocal ? [...new Set([...changed, ...failing])] : undefined,
    );
    this.last = { setup, texts, result };
    return { ...result, written: [...result.written, ...this.writeBuildInfo(options)] };
  }

  /** Takes the place of tsc's own, which would vouch for outputs that it did not write. */
  private writeBuildInfo(options: Sync.CompilerOptions): string[] {
    const incremental = options.incremental || options.composite || this.isInSolution;
    const path =
      incremental && this.native.api.getTsBuildInfoEmitOutputFilePath({ ...options, incremental });
    if (!path) return [];
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(
      path,
      JSON.stringify({ version: `${this.native.version} with ts-dunder ${releaseId()}` }),
    );
    return [path];
  }

  private checkAndEmit(
    { options, errors }: Sync.ParsedCommandLine,
    refusals: readonly Sync.Diagnostic[],
    lowering: Lowering<NativeView>,
    only: string[] | undefined,
  ): BuildResult {
    const { files } = lowering;
    const { program } = lowering.view();
    const moved = (diagnostics: readonly Sync.Diagnostic[]): Sync.Diagnostic[] =>
      diagnostics.map((diagnostic) => moveDiagnostic(diagnostic, files));
    const declares = options.declaration || options.composite;
    const { diagnostics: found, wasChecked } =
      refusals.length > 0
        ? { diagnostics: refusals, wasChecked: false }
        : checkNative(this.native, this.project.base, lowering, only);
    const isBlocked = options.noEmitOnError === true && found.length + errors.length > 0;
    let outputs: Sync.EmitOutput[] = [];
    if (!isBlocked && !options.noEmit) {
      outputs = only
        ? [
            ...(options.emitDeclarationOnly ? [] : [program.getJavaScriptEmit(only)]),
            ...(declares ? [program.getDeclarationEmit(only)] : []),
          ]
        : [program.emitToString()];
    }

    const written = inEmitOrder(
      outputs.flatMap(({ outputFiles }) => [...outputFiles]),
      this.project.fileNames,
    );
    for (const directory of new Set(written.map(([path]) => dirname(path))))
      mkdirSync(directory, { recursive: true });
    for (const [path, { text, sourceFileName = "" }] of written)
      writeFileSync(path, remapOutput(path, text, [files.get(sourceFileName)]));
    return {
      diagnostics: this.native.sync.sortAndDeduplicateDiagnostics([
        ...errors,
        ...found,
        ...outputs.flatMap(({ diagnostics }) => moved(diagnostics)),
      ]),
      warnings: warningsOf(files.values()).map((warning) => fromMessage(warning, this.sources)),
      wasChecked,
      emitSkipped: isBlocked || (!options.noEmit && outputs.some(({ emitSkipped }) => emitSkipped)),
      written: written.map(([path]) => path),
    };
  }
}
