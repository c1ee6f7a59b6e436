// `ts-dunder build` on TypeScript 7, whose API has no builder or watcher to hand programs to.
import { existsSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import type { Native, Sync } from "../../compilers/native/api.js";
import { badSetup, SetupError } from "../../core/diagnostics.js";
import { configPathOf } from "../../files/paths.js";
import type { BuildRequest } from "../build/build-request.js";
import { Reporter } from "../build/reporter.js";
import { DirectoryWatcher } from "./directory-watcher.js";
import { type BuildResult, NativeProjectBuild } from "./native-project-build.js";

/** The flags of `tsc -b` that are not compiler options. Every build here is a full one, so `--force` changes nothing. */
const SOLUTION_FLAGS = /^--?(?:force|f|verbose|dry|stopBuildOnErrors)$/i;

type Configs = Map<string | undefined, Sync.ParsedCommandLine>;

/** The options of the project that was asked for, with those that concern only the command line's output. */
function outputOptions(configs: Configs): Record<string, unknown> {
  return { ...[...configs.values()].at(-1)?.options };
}

class NativeBuild {
  private readonly builds = new Map<string | undefined, NativeProjectBuild>();

  constructor(
    private readonly native: Native,
    private readonly request: BuildRequest,
    private readonly command: Sync.ParsedCommandLine,
    private readonly roots: readonly string[],
  ) {}

  /** Each project after those that it refers to. Files on the command line are a project with no path. */
  readConfigs(): Configs {
    const configs: Configs = new Map(this.roots.length === 0 ? [[undefined, this.command]] : []);
    const visit = (path: string, importers: readonly string[]): void => {
      if (importers.includes(path))
        throw new SetupError(
          badSetup(
            `Project references form a cycle: ${[...importers, path].join(" → ")}. Remove one of them.`,
          ),
        );
      if (configs.has(path)) return;
      if (!existsSync(path))
        throw new SetupError(
          badSetup(`The project '${path}' does not exist. Correct the reference to it.`),
        );
      this.request.checkPlugins(path);
      const config = this.native.api.parseConfigFile(path);
      if (this.request.isSolution)
        for (const reference of config.projectReferences ?? [])
          visit(configPathOf(reference.path), [...importers, path]);
      configs.set(path, {
        ...config,
        options: { ...config.options, ...this.command.options, project: undefined },
      });
    };
    for (const root of this.roots) visit(root, []);
    return configs;
  }

  /** The results of all projects, or nothing if none had changed. */
  run(
    configs: Configs,
    reporter: Reporter,
    onStart: () => void = () => {},
  ): BuildResult[] | undefined {
    const has = (flag: string): boolean =>
      this.request.args.some((argument) => argument.toLowerCase() === flag.toLowerCase());
    const results: BuildResult[] = [];
    let hasStarted = false;
    for (const [path, config] of configs) {
      if (config.fileNames.length === 0 && config.errors.length === 0) continue;
      if (has("--dry")) {
        reporter.status(`A non-dry build would build project '${path}'`);
        continue;
      }
      const build = this.builds.get(path) ?? new NativeProjectBuild(this.native);
      this.builds.set(path, build);
      const result = build.build(config, () => {
        if (!hasStarted) onStart();
        hasStarted = true;
        if (has("--verbose"))
          reporter.status(`Building project '${relative(".", path ?? ".")}'...`);
      });
      results.push(result ?? { ...(build.result as BuildResult), written: [] });
      if (has("--stopBuildOnErrors") && results[results.length - 1].diagnostics.length > 0) break;
    }
    if (!hasStarted) return undefined;
    const { sync, api } = this.native;
    for (const diagnostic of results.flatMap(({ diagnostics }) => diagnostics)) {
      reporter.write(
        reporter.pretty
          ? `${sync.formatDiagnosticsWithColorAndContext([diagnostic], api)}\n`
          : sync.formatDiagnostics([diagnostic], api),
      );
    }
    const { listEmittedFiles, listFiles } = outputOptions(configs);
    if (listEmittedFiles)
      for (const path of results.flatMap(({ written }) => written))
        reporter.write(`TSFILE: ${path}\n`);
    if (listFiles)
      for (const { project } of this.builds.values())
        reporter.write(`${project.base.getSourceFileNames().join("\n")}\n`);
    return results;
  }

  watch(first: Configs, reporter: Reporter): void {
    let configs = first;
    const rebuild = (message: string, isFirst: boolean): void => {
      try {
        if (!isFirst) configs = this.readConfigs();
        const count = this.run(configs, reporter, () => reporter.watchStatus(message))?.flatMap(
          ({ diagnostics }) => diagnostics,
        ).length;
        if (count !== undefined)
          reporter.watchStatus(
            `Found ${count} error${count === 1 ? "" : "s"}. Watching for file changes.`,
          );
      } catch (error) {
        // A file may vanish in the middle of a build. The watcher goes on, and the next change builds afresh.
        this.builds.clear();
        reporter.write(`${(error as Error).message}\n`);
        reporter.watchStatus("Found 1 error. Watching for file changes.");
      }
      watcher.watch(
        [...configs.keys()].flatMap((path) => (path ? [dirname(path)] : [])),
        [...this.builds.values()].flatMap(({ project }) => project.fileNames),
        [...configs.values()].flatMap(({ options }) => options.outDir ?? []),
      );
    };
    const watcher = new DirectoryWatcher(() =>
      rebuild("File change detected. Starting incremental compilation...", false),
    );
    rebuild("Starting compilation in watch mode...", true);
  }
}

export function buildNative(native: Native, request: BuildRequest): number | undefined {
  const command = native.api.parseCommandLine(
    request.isSolution
      ? request.args.filter((argument) => !SOLUTION_FLAGS.test(argument))
      : request.args,
  );
  const named = request.isSolution
    ? (command.fileNames.length > 0 ? command.fileNames : ["."]).map((path) =>
        configPathOf(resolve(path)),
      )
    : undefined;
  const configPath =
    command.errors.length === 0 &&
    (named
      ? named.every(existsSync) && undefined
      : request.configPath(command.options.project, command.fileNames));
  if (configPath === false) return request.stock();

  const build = new NativeBuild(
    native,
    request,
    command,
    named ?? (configPath ? [configPath] : []),
  );
  const configs = build.readConfigs();
  const options = outputOptions(configs);
  const reporter = new Reporter(options);
  if (options.watch) return void build.watch(configs, reporter);

  const results = build.run(configs, reporter) ?? [];
  native.api.close();
  const diagnostics = results.flatMap((result) => result.diagnostics);
  const places = diagnostics.flatMap(({ fileName, startPosition }) =>
    fileName && startPosition ? [{ fileName, line: startPosition.line + 1 }] : [],
  );
  reporter.summary(diagnostics.length, places);
  if (reporter.pretty && new Set(places.map(({ fileName }) => fileName)).size > 1)
    reporter.write("\n");
  return diagnostics.length === 0 ? 0 : results.some(({ emitSkipped }) => emitSkipped) ? 1 : 2;
}
