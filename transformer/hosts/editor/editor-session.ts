import type ts from "typescript";
import {
  ClassicProject,
  type ClassicView,
  type ProgramSource,
} from "../../compilers/classic/classic-project.js";
import { LoweredService } from "../../compilers/classic/lowered-service.js";
import type { TypeScript } from "../../compilers/classic/typescript.js";
import { declaredMethods } from "../../core/declared-methods.js";
import { Engine } from "../../core/engine.js";
import type { FileState } from "../../core/file-state.js";
import type { Effort } from "../../core/settle.js";
import { Positions } from "./positions.js";

/** What a request is answered from. */
export interface Analysis {
  readonly typescript: TypeScript;
  /** The editor's own service and program, over the text as typed. */
  readonly stock: ts.LanguageService;
  readonly base: ts.Program;
  /** The service over the lowered text; the stock one if nothing is lowered. */
  readonly service: ts.LanguageService;
  readonly view: ClassicView;
  readonly files: ReadonlyMap<string, FileState>;
  readonly positions: Positions;
}

/** Keeps the engine in step with the editor's buffers. */
export class EditorSession {
  private engine = new Engine();
  private lowered: LoweredService | undefined;
  private readonly declares = new WeakMap<ts.SourceFile, boolean>();
  private structure = "";
  private current:
    | {
        readonly project: ClassicProject;
        readonly settled: Set<string | undefined>;
        analysis?: Analysis;
      }
    | undefined;

  constructor(
    private readonly typescript: TypeScript,
    private readonly stock: ts.LanguageService,
    private readonly host: ts.LanguageServiceHost,
  ) {}

  /** Brings one file up to date, or all. Gives nothing if no file can reach the protocol. */
  analyse(fileName?: string, effort: Effort = "full"): Analysis | undefined {
    const { typescript, stock } = this;
    const base = stock.getProgram();
    if (!base || (fileName !== undefined && !base.getSourceFile(fileName))) return undefined;
    if (this.current?.project.base !== base)
      this.current = { project: this.projectOf(base), settled: new Set() };
    const { current } = this;
    if (current.settled.has(fileName) || current.settled.has(undefined)) return current.analysis;

    const { files, view: load } = this.engine.update(
      current.project,
      fileName === undefined ? undefined : [fileName],
      effort,
    );
    const view = files.size > 0 ? load() : undefined;
    const service = view?.program === base ? stock : (this.lowered?.service ?? stock);
    current.analysis = view && {
      typescript,
      stock,
      base,
      service,
      view,
      files,
      positions: new Positions(base, files),
    };
    if (effort === "full") current.settled.add(fileName);
    return current.analysis;
  }

  /** Whether any file may declare a protocol method. If none does, the plugin costs no more than this test. */
  isNeeded(): boolean {
    const base = this.stock.getProgram();
    return (base?.getSourceFiles() ?? []).some((file) => {
      if (!this.declares.has(file))
        this.declares.set(
          file,
          !base?.isSourceFileDefaultLibrary(file) && declaredMethods(file.text).length > 0,
        );
      return this.declares.get(file);
    });
  }

  /** Forgets everything, after a failure. */
  reset(): void {
    this.engine = new Engine();
    this.lowered = undefined;
    this.current = undefined;
  }

  private projectOf(base: ts.Program): ClassicProject {
    // Resolved imports are kept, here and in the second service, until the files or the options change.
    const structure =
      JSON.stringify(base.getCompilerOptions()) +
      base
        .getSourceFiles()
        .map(({ fileName, impliedNodeFormat }) => `${fileName} ${impliedNodeFormat}`)
        .join();
    const isSame = structure === this.structure;
    this.structure = structure;
    if (!isSame) this.lowered = undefined;
    const programFor: ProgramSource = (texts, purpose) => {
      if (texts.size === 0 && purpose === "verify") return base;
      this.lowered ??= new LoweredService(this.typescript, this.host, base);
      return this.lowered.show(base, texts);
    };
    const project = new ClassicProject(
      this.typescript,
      base,
      programFor,
      isSame ? this.current?.project.knownLinks : undefined,
    );
    project.onVerify = (view) => {
      const service = view.program === base ? this.stock : this.lowered?.service;
      view.forceDeclarations = (fileName) => service?.getEmitOutput(fileName, true, true);
    };
    return project;
  }
}
