import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Native, Sync } from "../../compilers/native/api.js";
import { fromMessage, moveDiagnostic } from "../../compilers/native/native-diagnostics.js";
import { NativeProject } from "../../compilers/native/native-project.js";
import type { NativeView } from "../../compilers/native/native-view.js";
import { EditReach } from "../../core/edit-reach.js";
import type { Engine, Lowering } from "../../core/engine.js";
import { ImportGraph } from "../../core/import-graph.js";
import { remapOutput } from "../../core/source-maps.js";
import { digest } from "../../files/digest.js";
import { findUp } from "../../files/paths.js";
import { readSource } from "../../files/source-files.js";
import { Sources } from "../../files/sources.js";
import { cachedEngine } from "../cached-engine.js";
import { warningsOf } from "../warnings.js";
import { type BuildRecord, readRecord, writeRecord } from "./build-record.js";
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

/** Builds one project with TypeScript 7, and under a watcher or with a build record rebuilds only what an edit concerns. */
export class NativeProjectBuild {
  readonly project: NativeProject;
  private readonly engine: Engine;
  private readonly sources = new Sources();
  private last: BuildRecord<BuildResult> | undefined;
  private outputs: Record<string, string> = {};

  constructor(
    private readonly native: Native,
    private readonly isInSolution: boolean,
    private readonly isForced: boolean,
  ) {
    this.engine = cachedEngine(native.version);
    this.project = new NativeProject(native, this.sources);
  }

  /** Calls `onStart` and builds, unless nothing has changed since the last time. Refusals take the place of the check. */
  build(
    config: Sync.ParsedCommandLine,
    refusals: readonly Sync.Diagnostic[],
    onStart: () => void,
  ): BuildResult {
    const { project } = this;
    const { fileNames, options, projectReferences, errors } = config;
    // As for tsc, a referenced project is what it has built.
    project.refresh({
      fileNames,
      options: { ...options, disableSourceOfProjectReferenceRedirect: true },
      projectReferences,
    });
    const setup = digest(
      JSON.stringify([
        project.fileNames,
        options,
        projectReferences,
        errors,
        refusals,
        project.strict,
        this.packageState(options),
      ]),
    );
    const recordPath = this.recordPathOf(options);
    if (!this.last && recordPath && !this.isForced)
      this.last = readRecord(recordPath, this.native.version);
    const last = this.last?.setup === setup ? this.last : undefined;
    const own = project.fileNames.map((fileName) => digest(project.text(fileName)));
    if (
      last &&
      project.fileNames.every((fileName, index) => last.texts[fileName][0] === own[index])
    )
      return { ...last.result, written: [] };
    onStart();

    const lowering = this.engine.update(project);
    const texts: BuildRecord<BuildResult>["texts"] = Object.fromEntries(
      project.fileNames.map((fileName, index) => [
        fileName,
        [own[index], digest(lowering.files.get(fileName)?.lowered?.text ?? "")],
      ]),
    );
    const changed = project.fileNames.filter(
      (fileName) => `${texts[fileName]}` !== `${last?.texts[fileName]}`,
    );
    const edited = { project, graph: () => ImportGraph.of(project), view: lowering.view };
    const reach = new EditReach(new Map(Object.entries(last?.outlines ?? {})));
    const mayBeLocal = last?.result.wasChecked && !last.result.emitSkipped;
    const isLocal = mayBeLocal && reach.noticeable(changed, edited).length === 0;
    if (!isLocal) {
      // A changed declaration may change those that are inferred from it.
      reach.forgetAll();
      if (mayBeLocal) reach.remember(changed, edited);
    }
    const failing =
      last?.result.diagnostics.flatMap(({ fileName }) =>
        fileName && fileName in texts ? [fileName] : [],
      ) ?? [];
    this.outputs = isLocal ? last.outputs : {};
    const result = this.checkAndEmit(
      config,
      refusals,
      lowering,
      isLocal ? [...new Set([...changed, ...failing])] : undefined,
    );
    this.last = {
      setup,
      texts,
      outputs: this.outputs,
      outlines: Object.fromEntries(reach.declarations),
      result: { ...result, written: [] },
    };
    if (!recordPath) return result;
    writeRecord(recordPath, this.native.version, this.last);
    return { ...result, written: [...result.written, recordPath] };
  }

  /** A package's manifest says what format its files are in, and what its imports name. */
  private packageState({ configFilePath = "." }: { configFilePath?: string }): string[] {
    const folders = new Set([configFilePath, ...this.project.fileNames].map(dirname));
    return [...new Set([...folders].flatMap((folder) => findUp(folder, "package.json") ?? []))].map(
      readSource,
    );
  }

  private recordPathOf(options: Sync.CompilerOptions): string | undefined {
    const incremental = options.incremental || options.composite || this.isInSolution;
    return incremental
      ? this.native.api.getTsBuildInfoEmitOutputFilePath({ ...options, incremental })
      : undefined;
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
    for (const [path, { text, sourceFileName = "" }] of written) {
      const output = remapOutput(path, text, [files.get(sourceFileName)]);
      writeFileSync(path, output);
      this.outputs[path] = digest(output);
    }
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
