// For the hosts that run inside a compiler and hand it over: ts-patch, source transformers and tsserver.

import type ts from "typescript";
import type { Problem } from "../core/diagnostics.js";
import type { Lowering } from "../core/engine.js";
import type { FileState } from "../core/lower/file-state.js";
import type { Span } from "../core/sites/site.js";
import type { View } from "../core/types.js";
import type { SourceReadingHost } from "./ts5/derived-programs.js";
import { DiagnosticMapper, toDiagnostic } from "./ts5/diagnostic-mapper.js";
import { ProgramLowerer } from "./ts5/program-lowerer.js";
import type { Ts5Project, Ts5View } from "./ts5/project.js";
import { ServiceProjects } from "./ts5/service-projects.js";
import type { TypeScript } from "./ts5/typescript.js";
import { loadsPlugins } from "./versions.js";

export type { DiagnosticMapper, ProgramLowerer, ServiceProjects, TypeScript };
export type HostProject = Ts5Project;
export type HostView = Ts5View;

/** Gives the lowered program for each successive program of one project, which its host has built. */
export type SuccessiveLowering = (base: ts.Program) => {
  readonly program: ts.Program;
  readonly files: ReadonlyMap<string, FileState>;
};

export class HostCompiler {
  readonly isSupported: boolean;

  constructor(readonly typescript: TypeScript) {
    this.isSupported = loadsPlugins(typescript.version);
  }

  /** Lowers the successive programs of one project. */
  lowerer(): ProgramLowerer {
    return new ProgramLowerer(this.typescript);
  }

  /** Decides a program's sites without making a lowered program, for a host that keeps its own. */
  decide(program: ts.Program): Pick<Lowering<View>, "project" | "files"> {
    const lowerer = this.lowerer();
    const host = this.typescript.createCompilerHost(program.getCompilerOptions());
    return lowerer.analyse(lowerer.projectOf(program, host));
  }

  successive(): SuccessiveLowering {
    const lowerer = this.lowerer();
    return (base) => {
      const host: SourceReadingHost = this.typescript.createCompilerHost(
        base.getCompilerOptions(),
        true,
      );
      host.useSourceOfProjectReferenceRedirect = () =>
        base
          .getResolvedProjectReferences()
          ?.some((each) =>
            each?.commandLine.fileNames.some((name) => base.getSourceFile(name)?.fileName === name),
          ) ?? false;
      const lowering = lowerer.analyse(lowerer.projectOf(base, host));
      return { program: lowering.view().program, files: lowering.files };
    };
  }

  serviceProjects(stock: ts.LanguageService, host: ts.LanguageServiceHost): ServiceProjects {
    return new ServiceProjects(this.typescript, stock, host);
  }

  mapper(base: ts.Program, files: ReadonlyMap<string, FileState>): DiagnosticMapper {
    return new DiagnosticMapper(base, files);
  }

  diagnostic(problem: Problem, file?: ts.SourceFile, span?: Span): ts.Diagnostic {
    return toDiagnostic(problem, file, span);
  }
}
