import type { MethodName } from "../../runtime/protocol/operators.js";
import { declaredMethods } from "./declared-methods.js";
import { FileState } from "./file-state.js";
import { ImportGraph } from "./import-graph.js";
import type { LowerOptions } from "./lower/file-scope.js";
import { type Effort, loweredTexts, type Survey, settle } from "./settle.js";
import { listSites } from "./sites/list-sites.js";
import type { FileLinks, Project, View } from "./types.js";

export interface Lowering<V extends View> {
  readonly project: Project<V>;
  /** The files that can reach the protocol. */
  readonly files: ReadonlyMap<string, FileState>;
  /** The program that holds their lowered texts. */
  view(): V;
}

interface Scan {
  readonly text: string;
  readonly methods: readonly MethodName[];
}

const NOT_SOURCE = /\.d\.(?:[cm]?|[^./]+\.)ts$|\.json$/;

/** Keeps a project's decisions from one version of its sources to the next. */
export class Engine {
  private configuration: string | undefined;
  private scans = new Map<string, Scan>();
  private files = new Map<string, FileState>();
  private graph: ImportGraph | undefined;
  /** Files whose decisions have not been verified against the current sources. */
  private readonly stale = new Set<string>();
  /** Edited files whose dependents have not been marked stale yet, because the edit may not concern them. */
  private readonly edited = new Set<string>();
  /** The declarations of edited files, as their dependents last saw them. */
  private readonly declarations = new Map<string, string | undefined>();

  constructor(private readonly options: LowerOptions = {}) {}

  /** With a focus, only those files and what they depend on are brought up to date. */
  update<V extends View>(
    project: Project<V>,
    focus?: readonly string[],
    effort: Effort = "full",
  ): Lowering<V> {
    const start = this.files.size === 0 ? "cold" : "warm";
    const survey = this.read(project);
    if (survey) {
      const { graph } = survey;
      const needed = focus ? graph.dependenciesOf(focus) : new Set(project.fileNames);
      const sources = [...this.edited].filter((fileName) =>
        [...graph.dependentsOf([fileName])].some((dependent) => needed.has(dependent)),
      );
      const changed = this.withChangedDeclarations(survey, sources);
      for (const fileName of sources) this.edited.delete(fileName);
      for (const fileName of graph.dependentsOf(changed)) {
        this.stale.add(fileName);
        this.declarations.delete(fileName);
      }
      // A quick pass leaves its files stale, so it is worth it only for the one that is being typed in.
      const isQuick =
        effort === "quick" &&
        changed.length === 0 &&
        [...this.stale].filter((fileName) => needed.has(fileName)).length === 1;
      this.settleWithin(survey, needed, start, isQuick ? "quick" : "full");
      // Writing declarations costs time, and pays only for a file that is edited again: those are edited a few at a time.
      for (const fileName of changed)
        this.declarations.set(
          fileName,
          changed.length <= 4 ? this.load(project).declarations(fileName) : undefined,
        );
    }
    // The traced text is only run, so it is written last and never verified.
    const files = this.options.trace
      ? new Map(
          [...this.files].map(([name, file]) => [
            name,
            new FileState(file.source, file, this.options),
          ]),
        )
      : this.files;
    return { project, files, view: () => project.load(loweredTexts(files), "verify") };
  }

  private load<V extends View>(project: Project<V>): V {
    return project.load(loweredTexts(this.files), "verify");
  }

  private settleWithin(
    survey: Survey,
    needed: ReadonlySet<string>,
    start: "cold" | "warm",
    effort: Effort = "full",
  ): void {
    const open = new Set([...this.stale].filter((fileName) => needed.has(fileName)));
    const isNew =
      [...open].every((fileName) => !this.files.get(fileName)?.decisions.size) && open.size > 4;
    settle(survey, open, isNew ? "cold" : start, effort);
    if (effort === "full") for (const fileName of open) this.stale.delete(fileName);
  }

  /** An edit that leaves a file's declarations as they were cannot change a decision in another file. */
  private withChangedDeclarations(survey: Survey, sources: readonly string[]): string[] {
    const { project, graph } = survey;
    if (
      sources.length === 0 ||
      sources.some((fileName) => this.declarations.get(fileName) === undefined)
    )
      return [...sources];
    this.settleWithin(survey, graph.dependenciesOf(sources), "warm");
    return sources.filter((fileName) => {
      const declarations = this.load(project).declarations(fileName);
      if (declarations !== this.declarations.get(fileName)) return true;
      // Declarations omit the types of private members, which `object["name"]` can still reach.
      const hidden = Array.from(
        declarations?.matchAll(/\bprivate (?:(?:static|readonly|get|set|accessor) )*([\w$]+)/g) ??
          [],
        (match) => match[1].replaceAll("$", "\\$"),
      );
      const quoted = new RegExp(`["'\`](?:${hidden.join("|")})["'\`]`);
      return (
        hidden.length > 0 &&
        [...graph.dependentsOf([fileName])].some((dependent) =>
          quoted.test(project.text(dependent)),
        )
      );
    });
  }

  /** Takes in the project's current files. Gives nothing if none of them declares a protocol method. */
  private read(project: Project): Survey | undefined {
    const previousScans = this.scans;
    this.scans = new Map(
      project.fileNames.map((fileName) => {
        const text = project.text(fileName);
        const known = previousScans.get(fileName);
        return [fileName, known?.text === text ? known : { text, methods: declaredMethods(text) }];
      }),
    );
    const seeds = [...this.scans].filter(([, { methods }]) => methods.length > 0);
    const previousFiles = this.files;
    const previousGraph = this.configuration === project.configuration ? this.graph : undefined;
    this.configuration = project.configuration;
    this.files = new Map();
    this.graph = undefined;
    if (seeds.length === 0) return undefined;

    const graph = ImportGraph.of(project);
    this.graph = graph;
    const seedNames = seeds.map(([fileName]) => fileName);
    for (const fileName of new Set([...seedNames, ...graph.dependentsOf(seedNames)])) {
      if (NOT_SOURCE.test(fileName)) continue;
      const previous = previousFiles.get(fileName);
      const style = project.moduleStyle(fileName);
      if (previous?.source.text === project.text(fileName) && previous.source.style === style)
        this.files.set(fileName, previous);
      else {
        const tree = project.tree(fileName);
        this.files.set(
          fileName,
          new FileState(
            { ...listSites(project.syntax, tree), fileName, text: tree.text, style },
            previous,
          ),
        );
        this.stale.add(fileName);
      }
    }
    this.noteEdits(graph, previousGraph, previousScans);
    return {
      project,
      graph,
      files: this.files,
      declared: new Set(seeds.flatMap(([, { methods }]) => methods)),
      mayDecline: seeds.some(([, { text }]) => /notImplemented/i.test(text)),
    };
  }

  private noteEdits(
    graph: ImportGraph,
    previousGraph: ImportGraph | undefined,
    previousScans: ReadonlyMap<string, Scan>,
  ): void {
    const signature = (links: FileLinks | undefined): string => JSON.stringify(links);
    const lostGlobal = [...previousScans.keys()].some(
      (fileName) => previousGraph?.linksOf(fileName)?.global && !graph.linksOf(fileName)?.global,
    );
    if (!previousGraph || lostGlobal) {
      this.edited.clear();
      this.declarations.clear();
      for (const fileName of this.files.keys()) this.stale.add(fileName);
      return;
    }
    for (const [fileName, scan] of this.scans) {
      const [links, previousLinks] = [graph.linksOf(fileName), previousGraph.linksOf(fileName)];
      const relinked = links !== previousLinks && signature(links) !== signature(previousLinks);
      if (scan === previousScans.get(fileName) && !relinked) continue;
      this.edited.add(fileName);
      this.stale.add(fileName);
      // The same import may now name another file.
      if (relinked) this.declarations.delete(fileName);
    }
    for (const fileName of this.edited) if (!this.scans.has(fileName)) this.edited.delete(fileName);
  }
}
