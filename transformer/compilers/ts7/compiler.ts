import { totalmem } from "node:os";
import { dirname } from "node:path";
import type { Lowering } from "../../core/engine.js";
import type { LowerOptions } from "../../core/lower/file-scope.js";
import { remapOutput } from "../../core/text/source-maps.js";
import { configPathOf } from "../../util/paths.js";
import type { Sources } from "../../util/sources.js";
import { type BuildRequest, mayWatch } from "../build/build-request.js";
import { StockTsc } from "../build/stock-tsc.js";
import { cachedEngine } from "../cached-engine.js";
import type { Compilation, Compiler, Config, Message, Session } from "../compiler.js";
import type { InstalledTypeScript } from "../installed-typescript.js";
import { type Native, type Sync, startNative } from "./api.js";
import { buildNative } from "./build.js";
import { checkNative } from "./check.js";
import { readNativeConfig } from "./config.js";
import { formatDiagnostic, fromMessage, toMessage } from "./diagnostics.js";
import { NativeProject } from "./project.js";
import type { NativeView } from "./view.js";

/** TypeScript 7 is a Go process. For one build it may collect less often, until it holds half of the memory. */
function relaxGarbageCollector(): void {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  process.env.GOGC ??= "400";
  process.env.GOMEMLIMIT ??= String(Math.floor(memory / 2));
}

/** TypeScript 7. */
export class NativeCompiler implements Compiler {
  readonly version: string;
  private started: Native | undefined;

  constructor(
    private readonly installed: InstalledTypeScript,
    private readonly sources: Sources,
  ) {
    this.version = installed.version;
  }

  private get native(): Native {
    this.started ??= startNative(this.installed);
    return this.started;
  }

  readConfig(path: string): Config {
    return this.toConfig(readNativeConfig(this.native, path));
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

  open(lowerOptions?: LowerOptions): Session {
    const engine = cachedEngine(this.version, lowerOptions);
    const project = new NativeProject(this.native, this.sources);
    return {
      read: ({ fileNames, options, references, links }) => {
        const projectReferences = references.map((path) => ({ path: path as Sync.RootedPath }));
        project.refresh({ fileNames, options, projectReferences, links });
        return {
          project,
          compile: (focus, effort) => this.compile(project, engine.update(project, focus, effort)),
        };
      },
    };
  }

  format(message: Message, pretty: boolean): string {
    return formatDiagnostic(this.native, fromMessage(message, this.sources), pretty);
  }

  build(request: BuildRequest): number | undefined {
    if (!mayWatch(request.args)) relaxGarbageCollector();
    return buildNative(this.native, request, new StockTsc(this.installed, request));
  }

  close(): void {
    const { started } = this;
    this.started = undefined;
    try {
      started?.api.close();
    } catch {
      // Its process has died already.
    }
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
      errors: errors.map((error) => toMessage(this.native, error)),
    };
  }

  private compile(project: NativeProject, lowering: Lowering<NativeView>): Compilation {
    const { files, view } = lowering;
    return {
      ...lowering,
      syntaxErrors: (fileName) =>
        project.base
          .getSyntacticDiagnostics(fileName)
          .map((error) => toMessage(this.native, error)),
      check: () =>
        this.native.sync
          .sortAndDeduplicateDiagnostics(
            checkNative(this.native, project.base, lowering).diagnostics,
          )
          .map((error) => toMessage(this.native, error)),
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
