import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Native, Sync } from "../../compilers/native/api.js";
import { mergeDiagnostics, moveDiagnostic } from "../../compilers/native/native-diagnostics.js";
import { NativeProject } from "../../compilers/native/native-project.js";
import type { NativeView } from "../../compilers/native/native-view.js";
import { EditReach } from "../../core/edit-reach.js";
import { Engine, type Lowering } from "../../core/engine.js";
import { ImportGraph } from "../../core/import-graph.js";
import { remapOutput } from "../../core/source-maps.js";

export interface BuildResult {
  readonly diagnostics: readonly Sync.Diagnostic[];
  readonly emitSkipped: boolean;
  readonly written: readonly string[];
  /** False if earlier errors kept the type check from running, which must then run in full next time. */
  readonly wasChecked: boolean;
}

/** Builds one project with TypeScript 7, and under a watcher rebuilds only what an edit concerns. */
export class NativeProjectBuild {
  readonly project: NativeProject;
  private readonly engine = new Engine();
  private last:
    | { setup: string; texts: Map<string, [string, string | undefined]>; result: BuildResult }
    | undefined;
  private readonly reach = new EditReach();

  constructor(private readonly native: Native) {
    this.project = new NativeProject(native);
  }

  get result(): BuildResult | undefined {
    return this.last?.result;
  }

  /** Calls `onStart` and builds, unless nothing has changed since the last time. */
  build(config: Sync.ParsedCommandLine, onStart: () => void): BuildResult | undefined {
    const { project, last } = this;
    const { fileNames, options, projectReferences, errors } = config;
    project.refresh({ fileNames, options, projectReferences });
    const setup = JSON.stringify([project.fileNames, options, projectReferences, errors]);
    const isSameSetup = last?.setup === setup;
    if (
      isSameSetup &&
      project.fileNames.every(
        (fileName) => last.texts.get(fileName)?.[0] === project.text(fileName),
      )
    )
      return undefined;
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
      lowering,
      isLocal ? [...new Set([...changed, ...failing])] : undefined,
    );
    this.last = { setup, texts, result };
    return result;
  }

  private checkAndEmit(
    { options, errors }: Sync.ParsedCommandLine,
    { files, view }: Lowering<NativeView>,
    only: string[] | undefined,
  ): BuildResult {
    const { program } = view();
    const moved = (diagnostics: readonly Sync.Diagnostic[]): Sync.Diagnostic[] =>
      diagnostics.map((diagnostic) => moveDiagnostic(diagnostic, files));
    const declares = options.declaration || options.composite;
    let wasChecked = false;
    // As in tsc, each stage is reported only if those before it found nothing.
    const stages = [
      () => this.project.base.getSyntacticDiagnostics(),
      // Asking for global diagnostics checks every file, and a local edit cannot change them.
      () =>
        moved([
          ...program.getSyntacticDiagnostics(only),
          ...program.getProgramDiagnostics(),
          ...(only ? [] : program.getGlobalDiagnostics()),
        ]),
      () => {
        wasChecked = true;
        return mergeDiagnostics(program.getSemanticDiagnostics(only), files, only ?? files.keys());
      },
      () =>
        declares && (options.noEmit || options.noEmitOnError)
          ? moved(program.getDeclarationDiagnostics(only))
          : [],
    ];
    const found = stages.reduce<readonly Sync.Diagnostic[]>(
      (earlier, stage) => (earlier.length > 0 ? earlier : stage()),
      [],
    );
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

    const written = outputs.flatMap(({ outputFiles }) => [...outputFiles]);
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
      wasChecked,
      emitSkipped: isBlocked || (!options.noEmit && outputs.some(({ emitSkipped }) => emitSkipped)),
      written: written.map(([path]) => path),
    };
  }
}
