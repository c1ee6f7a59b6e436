import { dirname } from "node:path";
import { Engine } from "../../core/engine.js";
import type { LowerOptions } from "../../core/lower/file-scope.js";
import { remapOutput } from "../../core/source-maps.js";
import { configPathOf } from "../../files/paths.js";
import type { Compilation, Compiler, Config, Message, Session } from "../compiler.js";
import { type Native, type Sync, startNative } from "./api.js";
import { mergeDiagnostics } from "./native-diagnostics.js";
import { NativeProject } from "./native-project.js";

/** TypeScript 7. */
export class NativeCompiler implements Compiler {
  readonly native: Native;

  constructor(
    readonly version: string,
    require: NodeJS.Require,
    directory: string,
  ) {
    this.native = startNative(require, directory);
  }

  readConfig(path: string): Config {
    return this.toConfig(this.native.api.parseConfigFile(path));
  }

  makeConfig(directory: string, compilerOptions: object): Config {
    return this.toConfig(
      this.native.api.parseJsonConfigFileContent(
        { compilerOptions, files: [], references: [] },
        { configFileName: `${directory}/tsconfig.json` },
      ),
    );
  }

  resolve(
    { options }: Config,
    specifier: string,
    importer: string,
    isCommonJs: boolean,
  ): string | undefined {
    const { api, sync } = this.native;
    const resolver = api.createModuleResolver(options);
    try {
      return resolver.resolveModuleName(
        specifier,
        dirname(importer),
        isCommonJs ? sync.ModuleKind.CommonJS : sync.ModuleKind.ESNext,
      ).resolvedModule?.resolvedFileName;
    } finally {
      resolver.dispose();
    }
  }

  open(options?: LowerOptions): Session {
    const engine = new Engine(options);
    const project = new NativeProject(this.native);
    return {
      update: (config) => {
        project.refresh({ fileNames: config.fileNames, options: config.options });
        return this.compile(engine, project);
      },
    };
  }

  close(): void {
    this.native.api.close();
  }

  private toMessage(diagnostic: Sync.Diagnostic): Message {
    const { code, fileName, pos, end } = diagnostic;
    return {
      code,
      text: this.native.sync.flattenDiagnosticMessage(diagnostic, "\n"),
      ...(fileName && { fileName, start: pos, end }),
    };
  }

  private toConfig({
    fileNames,
    options,
    projectReferences = [],
    errors,
  }: Sync.ParsedCommandLine): Config {
    return {
      fileNames,
      options: { ...options },
      references: projectReferences.map(({ path }) => configPathOf(path)),
      errors: errors.map((error) => this.toMessage(error)),
    };
  }

  private compile(engine: Engine, project: NativeProject): Compilation {
    const lowering = engine.update(project);
    const { files, view } = lowering;
    return {
      ...lowering,
      syntaxErrors: (fileName) =>
        project.base.getSyntacticDiagnostics(fileName).map((error) => this.toMessage(error)),
      typeErrors: () => {
        const { program } = view();
        const errors = mergeDiagnostics(
          [...program.getSyntacticDiagnostics(), ...program.getSemanticDiagnostics()],
          files,
          files.keys(),
        );
        return this.native.sync
          .sortAndDeduplicateDiagnostics(errors)
          .map((error) => this.toMessage(error));
      },
      javascript: (fileName) => {
        const { api, sync } = this.native;
        const { program } = view();
        const isCommonJs = project.isCommonJs(fileName);
        let code = [...program.getJavaScriptEmit([fileName]).outputFiles].find(
          ([name]) => !name.endsWith(".map"),
        )?.[1].text;
        // The compiler emits nothing for a file that it takes for a library's.
        code ??= api.transpileModule(files.get(fileName)?.lowered?.text ?? project.text(fileName), {
          fileName,
          compilerOptions: {
            ...program.getCompilerOptions(),
            module: isCommonJs ? sync.ModuleKind.CommonJS : sync.ModuleKind.ESNext,
            moduleResolution: undefined,
          },
        }).outputText;
        return remapOutput(fileName, code, [files.get(fileName)]);
      },
    };
  }
}
