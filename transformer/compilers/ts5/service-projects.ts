import type ts from "typescript";
import { LoweredService } from "./lowered-service.js";
import { type ProgramSource, Ts5Project } from "./project.js";
import type { TypeScript } from "./typescript.js";

/** The successive programs of an editor's language service, as projects whose lowered texts a second service holds. */
export class ServiceProjects {
  private lowered: LoweredService | undefined;
  private structure = "";
  private last: Ts5Project | undefined;

  constructor(
    private readonly typescript: TypeScript,
    private readonly stock: ts.LanguageService,
    private readonly host: ts.LanguageServiceHost,
  ) {}

  /** The service that answers for a program which the engine loaded. */
  serviceOf(program: ts.Program): ts.LanguageService {
    return program === this.last?.base ? this.stock : (this.lowered?.service ?? this.stock);
  }

  projectOf(base: ts.Program): Ts5Project {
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
    const project = new Ts5Project(
      this.typescript,
      base,
      programFor,
      isSame ? this.last?.knownLinks : undefined,
    );
    project.onVerify = (view) => {
      const service = this.serviceOf(view.program);
      view.forceDeclarations = (fileName) => service.getEmitOutput(fileName, true, true);
    };
    this.last = project;
    return project;
  }
}
