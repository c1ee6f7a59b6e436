// Gives a host its results without loading a compiler, where nothing that a file can see has changed since another
// process asked. A manifest holds the last import graph, and each result is keyed by the present contents of the files
// that it leads to.
import { posix } from "node:path";
import { findTypeScript } from "../compilers/installed-typescript.js";
import { ImportGraph } from "../core/import-graph.js";
import { contentKeys } from "../core/incremental/content-keys.js";
import type { FileLinks } from "../core/types.js";
import { digest } from "../util/digest.js";
import { DiskCache } from "../util/disk-cache.js";
import { type ResolutionRoots, resolutionState } from "../util/resolution-state.js";
import { readSource, stampOf } from "../util/source-files.js";
import type { Import } from "./host-imports.js";
import type { Workspace } from "./workspace.js";

/** What the host's own resolver said of an import. */
export type HostAnswer = Import & { readonly path: string | undefined };

interface Manifest extends ResolutionRoots {
  readonly state: string;
  readonly files: readonly [fileName: string, links: FileLinks, linkDigest: string][];
  readonly answers: readonly HostAnswer[];
}

interface Known {
  readonly manifest: Manifest;
  readonly graph: ImportGraph;
  readonly contents: ReadonlyMap<string, string>;
  readonly keyOf: (fileName: string) => string;
}

const UNLINKED: FileLinks = {
  imports: [],
  specifiers: [],
  unresolved: [],
  global: false,
  opaque: false,
};

/**
 * A digest of the lines by which a file could bring in other files or declare globals. While it is the same, the stored
 * import graph still holds. It errs towards too many lines.
 */
function linkDigestOf(text: string): string {
  const ties = text.match(
    /\b(?:from|import|require)\s*\(?\s*["'`].*|\/\/\/\s*<.*|@import\b.*|\bdeclare\s+(?:global|module)\b|\bexport\s+as\b/g,
  );
  const isModule = /^(?:import|export)\b/m.test(text.replace(/\/\*[\s\S]*?\*\/|`[^`]*`/g, ""));
  return digest(JSON.stringify(ties), isModule ? "" : text);
}

function withPaths(manifest: Manifest, convert: (path: string) => string): Manifest {
  return {
    state: manifest.state,
    tsconfigs: manifest.tsconfigs.map(convert),
    folders: manifest.folders.map(convert),
    outputFolders: manifest.outputFolders.map(convert),
    files: manifest.files.map(([fileName, links, linkDigest]) => [
      convert(fileName),
      { ...links, imports: links.imports.map(convert) },
      linkDigest,
    ]),
    answers: manifest.answers.map(({ importer, specifier, path }) => ({
      importer: convert(importer),
      specifier,
      path: path && convert(path),
    })),
  };
}

export class ResultCache {
  /** It outlives `disk`, since a result that is in use may still hold stored paths. */
  private readonly location: DiskCache | undefined;
  private disk: DiskCache | undefined;
  private readonly name: unknown;
  private known: Known | undefined;
  private isLoaded = false;
  private recorded: unknown[] = [];
  private stamps = new Map<string, string | undefined>();
  /** The answers that this process's host has given. */
  private readonly answers: HostAnswer[] = [];

  /** `purpose` holds all that the host's results depend on, besides the project. */
  constructor(
    private readonly workspace: Workspace,
    directory: string,
    purpose: unknown,
  ) {
    this.location = DiskCache.near(directory);
    this.disk = this.location;
    this.name = this.disk && [
      "manifest",
      `${posix.normalize(directory)}/`,
      findTypeScript(directory)?.version,
      purpose,
    ];
  }

  /** The host's answers from the stored run. If it now resolves any of them otherwise, it must call `distrust`. */
  get storedAnswers(): readonly HostAnswer[] {
    return this.current?.manifest.answers ?? [];
  }

  /** A result is stored as it is. A path in one must have this form, so that it follows the project to another folder. */
  storedPath(path: string): string {
    return this.location?.storedPath(path) ?? path;
  }

  localPath(stored: string): string {
    return this.location?.localPath(stored) ?? stored;
  }

  note(answer: HostAnswer): void {
    if (this.disk) this.answers.push(answer);
  }

  distrust(): void {
    this.known = undefined;
  }

  /**
   * Stops using stored results once a file has been edited. The compiler is needed then anyway, and it keeps its own
   * state.
   */
  stopIfChanged(only?: string): void {
    const { stamps } = this;
    if (!this.known) return;
    const hasChanged = (only === undefined ? [...stamps.keys()] : [only]).some(
      (path) => stamps.has(path) && stamps.get(path) !== stampOf(path),
    );
    if (hasChanged) this.stop();
  }

  stop(): void {
    if (this.isLoaded) this.disk = undefined;
    this.known = undefined;
  }

  /** The files that the stored results depend on, and those that one file does. */
  dependenciesOf(fileName?: string): string[] | undefined {
    const { graph, manifest } = this.known ?? {};
    if (!graph || !manifest) return undefined;
    if (fileName === undefined) return [...graph.fileNames, ...manifest.tsconfigs];
    return (
      graph.linksOf(fileName) &&
      [...graph.dependenciesOf([fileName])].filter((each) => each !== fileName)
    );
  }

  recall<Value>(fileName: string, request: unknown): { value: Value } | undefined {
    const { current, disk } = this;
    return current?.contents.has(fileName)
      ? disk?.read(this.resultKey(current, fileName, request))
      : undefined;
  }

  /** Stores a result that the workspace has just given. */
  store(fileName: string, request: unknown, value: unknown): void {
    const { workspace } = this;
    // Missing types may be generated anywhere, so nothing would tell that such a result is out of date.
    if (!this.disk || !workspace.components.isEmpty || workspace.hasMissingTypes) return;
    const known = this.record(fileName);
    if (known) this.disk.write(this.resultKey(known, fileName, request), { value });
  }

  remember<Value>(fileName: string, request: unknown, work: () => Value): Value {
    const found = this.recall<Value>(fileName, request);
    if (found) return found.value;
    const value = work();
    this.store(fileName, request, value);
    return value;
  }

  private resultKey({ manifest, keyOf }: Known, fileName: string, request: unknown): string {
    return (this.disk as DiskCache).keyOf(
      this.name,
      manifest.state,
      manifest.answers.map(({ importer, specifier, path }) => [importer, specifier, path]),
      fileName,
      keyOf(fileName),
      request,
    );
  }

  private get current(): Known | undefined {
    if (!this.isLoaded) this.known = this.load();
    this.isLoaded = true;
    return this.known;
  }

  private load(): Known | undefined {
    const { disk } = this;
    const stored = disk?.read<Manifest>(disk.keyOf(this.name));
    if (!disk || !stored) return undefined;
    const manifest = withPaths(stored, (path) => disk.localPath(path));
    if (manifest.state !== disk.keyOf(resolutionState(manifest))) return undefined;
    const contents = new Map<string, string>();
    for (const [fileName, , linkDigest] of manifest.files) {
      const stamp = stampOf(fileName);
      const text = stamp && readSource(fileName);
      if (text === undefined) return undefined;
      const content = digest(text);
      // The stored value begins with the digest of the whole text, so an unchanged file needs no second look.
      if (!linkDigest.startsWith(content) && !linkDigest.endsWith(linkDigestOf(text)))
        return undefined;
      contents.set(fileName, content);
      this.stamps.set(fileName, stamp);
    }
    for (const path of manifest.tsconfigs) this.stamps.set(path, stampOf(path));
    return this.knowing(manifest, contents);
  }

  private knowing(manifest: Manifest, contents: ReadonlyMap<string, string>): Known {
    const disk = this.disk as DiskCache;
    const graph = new ImportGraph(
      new Map(manifest.files.map(([fileName, links]) => [fileName, links])),
    );
    return {
      manifest,
      graph,
      contents,
      keyOf: contentKeys(
        graph,
        (fileName) => contents.get(fileName),
        (...parts) => disk.keyOf(...parts),
      ),
    };
  }

  /**
   * Brings the manifest up to date with the projects that the workspace has loaded. What other processes added, such as
   * their test files, stays.
   */
  private record(fileName: string): Known | undefined {
    const { workspace, current } = this;
    const disk = this.disk as DiskCache;
    const { projects, configs } = workspace.loadedProjects;
    const isRecorded =
      projects.length === this.recorded.length &&
      projects.every((each, index) => each === this.recorded[index]);
    if (isRecorded && current?.contents.has(fileName)) return current;
    this.recorded = projects;

    const files = new Map(current?.manifest.files.map((each) => [each[0], each]));
    const contents = new Map(current?.contents);
    const add = (name: string, text: string, links: FileLinks): void => {
      const content = digest(text);
      const linkDigest = files.get(name)?.[2];
      files.set(name, [
        name,
        links,
        linkDigest?.startsWith(content) ? linkDigest : content + linkDigestOf(text),
      ]);
      contents.set(name, content);
      if (!this.stamps.has(name)) this.stamps.set(name, stampOf(name));
    };
    for (const project of projects)
      for (const name of project.fileNames) add(name, project.text(name), project.links(name));
    // A file that the compiler spells in another case is not outside the program.
    const isOutside = ![...files.keys()].some(
      (name) => name.toLowerCase() === fileName.toLowerCase(),
    );
    if (isOutside && stampOf(fileName)) add(fileName, readSource(fileName), UNLINKED);
    if (!files.has(fileName)) return undefined;

    const sorted = (names: readonly string[], more: readonly string[] = []): string[] =>
      [...new Set([...names, ...more])].sort();
    const roots: ResolutionRoots = {
      tsconfigs: sorted(
        configs.map(({ path }) => path).filter(Boolean),
        current?.manifest.tsconfigs,
      ),
      folders: sorted([...files.keys()].map(posix.dirname)),
      outputFolders: sorted(
        configs.flatMap(({ options }) => (options.outDir as string | undefined) ?? []),
        current?.manifest.outputFolders,
      ),
    };
    const answers = new Map(
      [...this.storedAnswers, ...this.answers].map((each) => [
        `${each.importer}\0${each.specifier}`,
        each,
      ]),
    );
    const manifest: Manifest = {
      ...roots,
      state: disk.keyOf(resolutionState(roots)),
      files: [...files.values()].sort(([a], [b]) => (a < b ? -1 : 1)),
      answers: [...answers.values()],
    };
    disk.write(
      disk.keyOf(this.name),
      withPaths(manifest, (path) => disk.storedPath(path)),
    );
    this.known = this.knowing(manifest, contents);
    return this.known;
  }
}
