// `ts-dunder build` on TypeScript 5 and 6: the compiler's own builders, handed lowered programs.
import { resolve } from "node:path";
import type ts from "typescript";
import { ProgramLowerer } from "../../compilers/classic/program-lowerer.js";
import { createPlainProgram, type TypeScript } from "../../compilers/classic/typescript.js";
import type { BuildRequest } from "../build/build-request.js";
import { type ErrorPlace, Reporter } from "../build/reporter.js";

type Builder = ts.EmitAndSemanticDiagnosticsBuilderProgram;

class ClassicBuild {
  private readonly reporter: Reporter;
  private readonly watched = new Map<unknown, { lowerer: ProgramLowerer; base: ts.Program }>();

  constructor(
    private readonly typescript: TypeScript,
    private readonly request: BuildRequest,
    private readonly options: ts.CompilerOptions | ts.BuildOptions,
  ) {
    this.reporter = new Reporter(options);
  }

  once(
    { fileNames, options, projectReferences }: ts.ParsedCommandLine,
    errors: readonly ts.Diagnostic[],
  ): number {
    const { typescript } = this;
    const isIncremental = options.incremental || options.composite;
    const host = this.configured(
      isIncremental
        ? typescript.createIncrementalCompilerHost(options)
        : typescript.createCompilerHost(options),
    );
    const program = isIncremental
      ? this.createBuilder(
          fileNames,
          options,
          host,
          typescript.readBuilderProgram(options, host),
          errors,
          projectReferences,
        )
      : this.lower(
          {
            rootNames: fileNames,
            options,
            host,
            projectReferences,
            configFileParsingDiagnostics: errors,
          },
          host,
        );

    // As in tsc, each stage is reported only if those before it found nothing.
    const stages = [
      () => program.getSyntacticDiagnostics(),
      () => [...program.getOptionsDiagnostics(), ...program.getGlobalDiagnostics()],
      () => program.getSemanticDiagnostics(),
      () =>
        options.noEmit && (options.declaration || options.composite)
          ? program.getDeclarationDiagnostics()
          : [],
    ];
    const found = stages.reduce<readonly ts.Diagnostic[]>(
      (earlier, stage) => (earlier.length > 0 ? earlier : stage()),
      [],
    );
    const { emitSkipped, diagnostics: emitErrors, emittedFiles = [] } = program.emit();
    const diagnostics = typescript.sortAndDeduplicateDiagnostics([
      ...errors,
      ...found,
      ...emitErrors,
    ]);
    diagnostics.forEach(this.report);
    for (const path of emittedFiles) this.reporter.write(`TSFILE: ${resolve(path)}\n`);
    if (options.listFiles)
      for (const { fileName } of program.getSourceFiles()) this.reporter.write(`${fileName}\n`);
    const places = diagnostics.flatMap(({ file, start = 0 }): ErrorPlace[] =>
      file
        ? [{ fileName: file.fileName, line: file.getLineAndCharacterOfPosition(start).line + 1 }]
        : [],
    );
    this.reporter.summary(diagnostics.length, places);
    return diagnostics.length === 0 ? 0 : emitSkipped ? 1 : 2;
  }

  watch(
    configPath: string | undefined,
    { fileNames, options, watchOptions }: ts.ParsedCommandLine,
  ): undefined {
    const { typescript } = this;
    const shared = [
      typescript.sys,
      this.createBuilder,
      this.report,
      this.reportWatchStatus,
    ] as const;
    if (configPath)
      typescript.createWatchProgram(
        this.configured(
          typescript.createWatchCompilerHost(configPath, options, ...shared, watchOptions),
        ),
      );
    else
      typescript.createWatchProgram(
        this.configured(
          typescript.createWatchCompilerHost(
            fileNames,
            options,
            ...shared,
            undefined,
            watchOptions,
          ),
        ),
      );
  }

  solution({ projects, buildOptions, watchOptions }: ts.ParsedBuildCommand): number | undefined {
    const { typescript, reporter } = this;
    const status = (diagnostic: ts.Diagnostic): void => reporter.status(this.textOf(diagnostic));
    const shared = [typescript.sys, this.createBuilder, this.report, status] as const;
    if (!buildOptions.watch) {
      const host = this.configured(
        typescript.createSolutionBuilderHost(...shared, (count) => reporter.summary(count, [])),
      );
      return typescript.createSolutionBuilder(host, projects, buildOptions).build();
    }
    const host = this.configured(
      typescript.createSolutionBuilderWithWatchHost(...shared, this.reportWatchStatus),
    );
    typescript.createSolutionBuilderWithWatch(host, projects, buildOptions, watchOptions).build();
    return undefined;
  }

  private configured<Host extends { jsDocParsingMode?: ts.JSDocParsingMode }>(host: Host): Host {
    return Object.assign(host, {
      jsDocParsingMode: this.typescript.JSDocParsingMode.ParseForTypeErrors,
    });
  }

  private lower(settings: ts.CreateProgramOptions, host: ts.CompilerHost): ts.Program {
    const { configFilePath } = settings.options;
    this.request.checkPlugins(configFilePath);
    const previous = this.watched.get(configFilePath);
    const lowerer = previous?.lowerer ?? new ProgramLowerer(this.typescript);
    const base = createPlainProgram(this.typescript, { ...settings, oldProgram: previous?.base });
    if (this.options.watch) this.watched.set(configFilePath, { lowerer, base });
    return lowerer.lower(base, host).program;
  }

  private readonly createBuilder: ts.CreateProgram<Builder> = (
    rootNames = [],
    options = {},
    host,
    oldBuilder,
    errors,
    projectReferences,
  ) => {
    const program = this.lower(
      { rootNames, options, host, projectReferences, configFileParsingDiagnostics: errors },
      host as ts.CompilerHost,
    );
    return this.typescript.createEmitAndSemanticDiagnosticsBuilderProgram(
      program,
      host as ts.CompilerHost,
      oldBuilder,
      errors,
    );
  };

  private textOf({ messageText }: ts.Diagnostic): string {
    return this.typescript.flattenDiagnosticMessageText(messageText, "\n");
  }

  private readonly report = (diagnostic: ts.Diagnostic): void => {
    const { typescript, reporter } = this;
    const host = {
      getCurrentDirectory: () => process.cwd(),
      getCanonicalFileName: (name: string) => name,
      getNewLine: () => typescript.sys.newLine,
    };
    reporter.write(
      reporter.pretty
        ? typescript.formatDiagnosticsWithColorAndContext([diagnostic], host) + host.getNewLine()
        : typescript.formatDiagnostic(diagnostic, host),
    );
  };

  private readonly reportWatchStatus = (diagnostic: ts.Diagnostic): void =>
    this.reporter.watchStatus(this.textOf(diagnostic));
}

export function buildClassic(typescript: TypeScript, request: BuildRequest): number | undefined {
  if (request.isSolution) {
    const command = typescript.parseBuildCommand(request.args);
    return command.errors.length > 0
      ? request.stock()
      : new ClassicBuild(typescript, request, command.buildOptions).solution(command);
  }
  const command = typescript.parseCommandLine(request.args, typescript.sys.readFile);
  const configPath =
    command.errors.length === 0 && request.configPath(command.options.project, command.fileNames);
  if (configPath === false) return request.stock();
  // Paths on the command line are relative to here, and those in a tsconfig to the tsconfig.
  for (const name of [
    "outDir",
    "outFile",
    "rootDir",
    "declarationDir",
    "tsBuildInfoFile",
    "baseUrl",
  ] as const) {
    if (configPath && command.options[name])
      command.options[name] = resolve(command.options[name]).replaceAll("\\", "/");
  }
  const config = configPath
    ? typescript.getParsedCommandLineOfConfigFile(configPath, command.options, {
        ...typescript.sys,
        onUnRecoverableConfigFileDiagnostic() {},
      })
    : command;
  if (!config) return request.stock();
  const run = new ClassicBuild(typescript, request, config.options);
  return config.options.watch
    ? run.watch(configPath, command)
    : run.once(config, typescript.getConfigFileParsingDiagnostics(config));
}
