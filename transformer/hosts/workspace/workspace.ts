// Finds the project of any file, for the hosts that are handed files one at a time.
import { existsSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import type { Compilation, Compiler, Config, Session } from "../../compilers/compiler.js";
import { loadCompiler } from "../../compilers/load-compiler.js";
import { badSetup, SetupError } from "../../core/diagnostics.js";
import { isInLibrary, JAVASCRIPT_FILE, TYPESCRIPT_FILE } from "../../core/file-names.js";
import type { FileState } from "../../core/file-state.js";
import type { LowerOptions } from "../../core/lower/file-scope.js";
import { configPathOf, findUp, normalizePath } from "../../files/paths.js";
import { readSource, stampOf } from "../../files/source-files.js";
import { SourceError, throwOnProblems } from "../source-error.js";

export interface WorkspaceOptions extends LowerOptions {
  readonly directory: string;
  /** Stands in for the tsconfig nearest to each file. */
  readonly tsconfig?: string;
  /** Laid over each project's options. */
  readonly overrides?: (options: Config["options"], compiler: Compiler) => Config["options"];
}

export interface Module {
  readonly compilation: Compilation;
  /** Present if the file can reach the protocol. */
  readonly file: FileState | undefined;
}

const WITHOUT_TSCONFIG = {
  target: "es2022",
  module: "esnext",
  moduleResolution: "bundler",
  moduleDetection: "force",
  strict: true,
  jsx: "react-jsx",
  resolveJsonModule: true,
};

/** With declarations, an edit that changes none of them is settled within its own file. */
const FOR_ANALYSIS = {
  declaration: true,
  noEmit: false,
  noEmitOnError: false,
  composite: false,
  incremental: false,
  outFile: undefined,
};

/** "No inputs were found" is no fault here: the host names the files. */
const NO_INPUTS = [18002, 18003];

interface OpenProject {
  readonly session: Session;
  /** Files that the host asked for although the tsconfig does not include them, such as tests. */
  readonly extraRoots: Set<string>;
  current?: { readonly compilation: Compilation; readonly fileNames: ReadonlySet<string> };
}

export class Workspace {
  private loaded: Compiler | undefined;
  private readonly stamps = new Map<string, string | undefined>();
  private readonly projects = new Map<string, OpenProject>();
  private readonly configs = new Map<string, Config & { readonly roots: ReadonlySet<string> }>();

  constructor(private readonly options: WorkspaceOptions) {}

  get compiler(): Compiler {
    this.loaded ??= loadCompiler(
      this.options.tsconfig
        ? dirname(resolve(this.options.directory, this.options.tsconfig))
        : this.options.directory,
    );
    return this.loaded;
  }

  /** Says that anything on disk may have changed. The next request reads what did. */
  invalidate(): void {
    this.configs.clear();
    this.stamps.clear();
    for (const project of this.projects.values()) project.current = undefined;
  }

  /** For a host that is not told of changes. */
  invalidateIfChanged(): void {
    if ([...this.stamps].some(([path, stamp]) => stampOf(path) !== stamp)) this.invalidate();
  }

  /** The files that the results so far depend on. */
  watchedFiles(): string[] {
    const sources = [...this.projects.values()].flatMap(({ current }) => [
      ...(current?.fileNames ?? []),
    ]);
    return [...this.configs.keys(), ...sources].filter((path) => path !== "" && !isInLibrary(path));
  }

  /** Whether the file is ours to lower. JavaScript is, in a project that allows it. */
  handles(fileName: string): boolean {
    if (TYPESCRIPT_FILE.test(fileName)) return true;
    if (!JAVASCRIPT_FILE.test(fileName) || isInLibrary(fileName) || !this.nearestConfig(fileName))
      return false;
    const { allowJs, checkJs } = this.configOf(fileName).options;
    return Boolean(allowJs ?? checkJs);
  }

  configOf(fileName: string): Config {
    return this.config(this.projectOf(fileName));
  }

  /** Analyses the file's project if that has not been done since the last change. */
  module(fileName: string): Module {
    const path = this.projectOf(fileName);
    const project = this.projects.get(path) ?? {
      session: this.compiler.open(this.options),
      extraRoots: new Set(),
    };
    this.projects.set(path, project);
    const config = this.config(path);
    if (!project.current?.fileNames.has(fileName)) {
      if (!config.roots.has(fileName)) project.extraRoots.add(fileName);
      const fileNames = [
        ...config.fileNames,
        ...[...project.extraRoots].filter((root) => !config.roots.has(root) && existsSync(root)),
      ];
      const compilation = project.session.read({ ...config, fileNames }).compile();
      project.current = { compilation, fileNames: new Set(compilation.project.fileNames) };
      for (const watched of this.watchedFiles())
        if (!this.stamps.has(watched)) this.stamps.set(watched, stampOf(watched));
    }
    const { compilation, fileNames } = project.current;
    if (!fileNames.has(fileName))
      throw new SetupError(
        badSetup(
          `TypeScript cannot read '${fileName}'. Check that the file exists, and its extension.`,
        ),
      );
    return { compilation, file: compilation.files.get(fileName) };
  }

  /** The module, if it may be built: it throws for an operator error, and for text that is not the file's own. */
  checkedModule(fileName: string, text?: string): Module {
    let module = this.module(fileName);
    const isOther = (): boolean =>
      text !== undefined &&
      module.compilation.project.text(fileName) !== text.replace(/^\ufeff/, "");
    if (isOther() && readSource(fileName) !== module.compilation.project.text(fileName)) {
      this.invalidate();
      module = this.module(fileName);
    }
    const { compilation, file } = module;
    if (!file) return module;
    const syntaxErrors = compilation.syntaxErrors(fileName);
    if (syntaxErrors.length > 0) throw new SourceError(syntaxErrors, file.source.text);
    throwOnProblems(file);
    if (file.lowered && isOther()) {
      throw new SetupError(
        badSetup(
          `Another plugin changed '${relative(".", fileName)}' before ts-dunder saw it, so its operators cannot be rewritten. Put ts-dunder first, ` +
            "and strip types with a plugin that takes its input from the one before (@rollup/plugin-typescript reads the disk).",
        ),
      );
    }
    return module;
  }

  close(): void {
    this.loaded?.close();
    this.loaded = undefined;
    this.projects.clear();
    this.configs.clear();
  }

  private nearestConfig(fileName: string): string | undefined {
    const { directory, tsconfig } = this.options;
    if (tsconfig === undefined)
      return findUp(isInLibrary(fileName) ? directory : dirname(fileName), "tsconfig.json");
    const path = configPathOf(resolve(directory, tsconfig));
    if (!existsSync(path))
      throw new SetupError(
        badSetup(`The tsconfig '${path}' does not exist. Correct the 'tsconfig' option.`),
      );
    return path;
  }

  /** The path of a tsconfig, or "" for files that have none. A solution-style tsconfig only points to others. */
  private projectOf(fileName: string): string {
    const nearest = this.nearestConfig(fileName);
    if (!nearest) return "";
    const related = new Set([nearest]);
    for (const path of related) {
      if (this.config(path).roots.has(fileName)) return path;
      for (const reference of this.config(path).references)
        if (existsSync(reference)) related.add(reference);
    }
    const importer = [...related].find((path) =>
      this.projects.get(path)?.current?.fileNames.has(fileName),
    );
    if (importer || this.config(nearest).roots.size > 0) return importer ?? nearest;
    return [...related].reduce((largest, path) =>
      this.config(path).roots.size > this.config(largest).roots.size ? path : largest,
    );
  }

  private config(path: string): Config & { readonly roots: ReadonlySet<string> } {
    let config = this.configs.get(path);
    if (config) return config;
    const { compiler } = this;
    const read = path
      ? compiler.readConfig(path)
      : compiler.makeConfig(normalizePath(this.options.directory), WITHOUT_TSCONFIG);
    const errors = read.errors.filter(({ code }) => !NO_INPUTS.includes(code));
    if (errors.length > 0) throw new SourceError(errors);
    const options = {
      ...read.options,
      ...FOR_ANALYSIS,
      ...this.options.overrides?.(read.options, compiler),
    };
    config = { ...read, options, roots: new Set(read.fileNames) };
    this.configs.set(path, config);
    return config;
  }
}
