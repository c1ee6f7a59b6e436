import { createHash } from "node:crypto";
import type ts from "typescript";
import { Engine, type Lowering } from "../../core/engine.js";
import type { FileState } from "../../core/file-state.js";
import type { LowerOptions } from "../../core/lower/file-scope.js";
import { loweredTexts } from "../../core/settle.js";
import { ClassicProject, type ClassicView } from "./classic-project.js";
import { DerivedPrograms } from "./derived-programs.js";
import { presentProgram } from "./present-program.js";
import type { TypeScript } from "./typescript.js";

/** The builder behind `--watch`, `--incremental` and `-b` tells changed files by this property. */
type Versioned = ts.SourceFile & { version?: string };

function hash(...texts: string[]): string {
  return createHash("sha256").update(texts.join("\0")).digest("hex");
}

/** Lowers the successive programs of one project. */
export class ProgramLowerer {
  private readonly engine: Engine;
  private readonly derived: DerivedPrograms;
  private isFirst = true;
  private salt = "";

  constructor(
    private readonly typescript: TypeScript,
    options: LowerOptions = {},
  ) {
    this.engine = new Engine(options);
    this.derived = new DerivedPrograms(typescript);
  }

  /** The decisions alone, for a host that needs no type check. */
  analyse(
    base: ts.Program,
    host: ts.CompilerHost,
    onVerify?: (view: ClassicView) => void,
  ): Lowering<ClassicView> {
    const project = new ClassicProject(this.typescript, base, (texts, purpose) =>
      texts.size === 0 && purpose === "verify"
        ? base
        : this.derived.derive(base, host, texts, purpose),
    );
    project.onVerify = onVerify;
    const lowering = this.engine.update(project);
    this.derived.retain(lowering.files);
    return lowering;
  }

  /** The program to check and emit in place of `base`. */
  lower(
    base: ts.Program,
    host: ts.CompilerHost,
  ): { program: ts.Program; files: ReadonlyMap<string, FileState> } {
    // The order in which a checker first meets types shows in how it prints unions. For output that is the same
    // as without the plugin, the full check goes before our questions, or else runs in a checker of its own.
    const { incremental, composite, noCheck } = base.getCompilerOptions();
    let checked: ClassicView | undefined;
    const checkFirst = (view: ClassicView): void => {
      if (checked) return;
      checked = view;
      view.beforeQuestions = () => void view.program.getSemanticDiagnostics();
    };
    const { isFirst } = this;
    this.isFirst = false;
    const lowering = this.analyse(
      base,
      host,
      isFirst && !incremental && !composite && !noCheck ? checkFirst : undefined,
    );
    const [files, view] = [lowering.files, lowering.view()];
    const needsFreshChecker = isFirst && view.wasAsked && view !== checked;
    const program = needsFreshChecker
      ? this.derived.derive(base, host, loweredTexts(files), "verify")
      : view.program;
    if (isFirst) this.salt = this.recordedErrors(base, host);
    this.setVersions(program, base, files);
    if (program !== base || [...files.values()].some(({ decisions }) => decisions.size > 0))
      presentProgram(this.typescript, program, base, host, files);
    return { program, files };
  }

  /** A lowered file changes when its own text does, and when another file's edit changes its decisions. */
  private setVersions(
    program: ts.Program,
    base: ts.Program,
    files: ReadonlyMap<string, FileState>,
  ): void {
    for (const [fileName, { lowered }] of files) {
      const [file, { version }] = [
        program.getSourceFile(fileName) as Versioned,
        base.getSourceFile(fileName) as Versioned,
      ];
      if (lowered && version !== undefined) file.version ??= hash(version, lowered.text, this.salt);
    }
  }

  /** Errors replayed from a build-info file would be shown against the lowered text, so their files are checked anew. */
  private recordedErrors(base: ts.Program, host: ts.CompilerHost): string {
    const path = this.typescript.getTsBuildInfoEmitOutputFilePath(base.getCompilerOptions());
    const buildInfo = (path && host.readFile(path)) || "";
    return buildInfo.includes('"messageText"') ? hash(buildInfo) : "";
  }
}
