import { dirname } from "node:path";
import type { Engine, Lowering } from "../../core/engine.js";
import { ImportGraph } from "../../core/import-graph.js";
import { EditReach } from "../../core/incremental/edit-reach.js";
import { digest } from "../../util/digest.js";
import { findUp } from "../../util/paths.js";
import { readSource } from "../../util/source-files.js";
import { Sources } from "../../util/sources.js";
import { cachedEngine } from "../cached-engine.js";
import { warningsOf } from "../warnings.js";
import type { Sync, Ts7 } from "./api.js";
import {
  type BuildRecord,
  type BuildResult,
  readRecord,
  resolutionOf,
  signaturesOf,
  textsAreAsRecorded,
  writeRecord,
} from "./build-record.js";
import { checkProgram } from "./check.js";
import { cannotWrite, fromMessage } from "./diagnostics.js";
import { type Emitted, emitProgram } from "./emit.js";
import { Ts7Project } from "./project.js";
import type { Ts7View } from "./view.js";

export interface BuildMode {
  readonly isInSolution: boolean;
  readonly isForced: boolean;
  /** Whether the caller reads the program, even if it is up to date. */
  readonly needsProgram: boolean;
}

/** What is to be built: the whole program, or the only files that the edits concern. */
interface Work {
  readonly lowering: Lowering<Ts7View>;
  readonly only: readonly string[] | undefined;
  readonly signatures: BuildRecord["signatures"];
}

/** Builds one project with TypeScript 7, and under a watcher or with a build record rebuilds only what an edit concerns. */
export class Ts7ProjectBuild {
  readonly project: Ts7Project;
  private readonly engine: Engine;
  private readonly sources = new Sources();
  private last: BuildRecord | undefined;

  constructor(
    private readonly ts7: Ts7,
    private readonly mode: BuildMode,
  ) {
    this.engine = cachedEngine(ts7.version);
    this.project = new Ts7Project(ts7, this.sources);
  }

  /**
   * Calls `onStart` and builds, unless nothing has changed since the last time. If there are `refusals`, they are
   * reported in place of a type check.
   */
  build(
    config: Sync.ParsedCommandLine,
    refusals: readonly Sync.Diagnostic[],
    onStart: () => void,
  ): BuildResult {
    const { project, ts7 } = this;
    const { fileNames, options, projectReferences, errors } = config;
    const request = digest(
      JSON.stringify([fileNames, options, projectReferences, errors, refusals]),
    );
    const recordPath = this.recordPathOf(options);
    const stored =
      !this.last && recordPath && !this.mode.isForced
        ? readRecord(recordPath, ts7.version)
        : undefined;
    const resolvesAlike =
      stored?.request === request &&
      stored.resolution === resolutionOf(config, Object.keys(stored.texts));
    // A build with errors is never reused: an import may have failed, and a new file in any place could mend it.
    const mayStand = resolvesAlike && stored.result.diagnostics.length === 0;
    if (mayStand && !this.mode.needsProgram && textsAreAsRecorded(stored)) return stored.result;

    // As in tsc, a referenced project is seen through its outputs and not its sources.
    project.refresh({
      fileNames,
      options: { ...options, disableSourceOfProjectReferenceRedirect: true },
      projectReferences,
    });
    const setup = digest(
      JSON.stringify([
        request,
        project.base.getSourceFileNames(),
        project.strict,
        this.packageState(options),
      ]),
    );
    this.last ??= stored;
    const last = this.last?.setup === setup ? this.last : undefined;
    const texts = Object.fromEntries(
      project.fileNames.map((each) => [each, digest(project.text(each))]),
    );
    const edited = project.fileNames.filter(
      (fileName) => texts[fileName] !== last?.texts[fileName],
    );
    if (last && edited.length === 0) return last.result;
    onStart();

    if (last && resolvesAlike) project.assumeLinks(last.links, edited);
    const work = this.workFor(edited, last);
    const kept = work.only && last;
    const { written, isWhole, ...result } = this.checkAndEmit(
      config,
      refusals,
      work,
      kept?.result.warnings,
    );
    const record: BuildRecord = {
      request,
      setup,
      resolution: recordPath && resolutionOf(config, project.fileNames),
      texts,
      links: project.settledLinks,
      outputs: {
        ...kept?.outputs,
        ...Object.fromEntries(written.map((each) => [each.path, each])),
      },
      signatures: work.signatures,
      result: { ...result, written: [] },
    };
    this.last = isWhole ? record : undefined;
    const paths = written.map(({ path }) => path);
    try {
      // If an output is missing, the record gets an empty setup, which no later build matches.
      if (recordPath)
        writeRecord(recordPath, ts7.version, isWhole ? record : { ...record, setup: "" });
    } catch (error) {
      const failure = cannotWrite(recordPath as string, error);
      const diagnostics = ts7.sync.sortAndDeduplicateDiagnostics([...result.diagnostics, failure]);
      return { ...result, diagnostics, written: paths };
    }
    return { ...result, written: recordPath ? [...paths, recordPath] : paths };
  }

  private workFor(edited: readonly string[], last: BuildRecord | undefined): Work {
    const { project, engine } = this;
    if (!last?.result.wasChecked || last.result.emitSkipped)
      return { lowering: engine.update(project), only: undefined, signatures: {} };
    const graph = (): ImportGraph => ImportGraph.of(project);
    const reach = new EditReach(signaturesOf(last, edited));
    if (reach.knows(edited)) {
      const failing = last.result.diagnostics.flatMap(({ fileName }) =>
        fileName && fileName in last.texts ? [fileName] : [],
      );
      const only = [...new Set([...edited, ...failing])];
      const lowering = engine.update(project, only);
      if (reach.noticeable(edited, { ...lowering, graph }).length === 0)
        return { lowering, only, signatures: last.signatures };
    }
    // A changed declaration may change those that are inferred from it.
    const lowering = engine.update(project);
    reach.forgetAll();
    reach.remember(edited, { ...lowering, graph });
    return { lowering, only: undefined, signatures: Object.fromEntries(reach.declarations) };
  }

  /** A package's manifest says what format its files are in, and what its imports name. */
  private packageState({ configFilePath = "." }: { configFilePath?: string }): string[] {
    const folders = new Set([configFilePath, ...this.project.fileNames].map(dirname));
    return [...new Set([...folders].flatMap((folder) => findUp(folder, "package.json") ?? []))].map(
      readSource,
    );
  }

  private recordPathOf(options: Sync.CompilerOptions): string | undefined {
    const incremental = options.incremental || options.composite || this.mode.isInSolution;
    return incremental
      ? this.ts7.api.getTsBuildInfoEmitOutputFilePath({ ...options, incremental })
      : undefined;
  }

  private checkAndEmit(
    { options, errors }: Sync.ParsedCommandLine,
    refusals: readonly Sync.Diagnostic[],
    { lowering, only }: Work,
    earlierWarnings: readonly Sync.Diagnostic[] = [],
  ): Omit<BuildResult, "written"> & Pick<Emitted, "written" | "isWhole"> {
    const { ts7, project } = this;
    const { diagnostics: found, wasChecked } =
      refusals.length > 0
        ? { diagnostics: refusals, wasChecked: false }
        : checkProgram(ts7, project.base, lowering, only);
    const isBlocked = options.noEmitOnError === true && found.length + errors.length > 0;
    const { written, diagnostics, emitSkipped, isWhole } =
      isBlocked || options.noEmit
        ? { written: [], diagnostics: [], emitSkipped: isBlocked, isWhole: true }
        : emitProgram(lowering, only);
    const files = (only ?? project.fileNames).flatMap((each) => lowering.files.get(each) ?? []);
    return {
      diagnostics: ts7.sync.sortAndDeduplicateDiagnostics([...errors, ...found, ...diagnostics]),
      warnings: ts7.sync.sortAndDeduplicateDiagnostics([
        ...earlierWarnings.filter(({ fileName = "" }) => !only?.includes(fileName)),
        ...warningsOf(files).map((warning) => fromMessage(warning, this.sources)),
      ]),
      wasChecked,
      emitSkipped,
      written,
      isWhole,
    };
  }
}
