// What deciding one file needs to know of the others, beyond their types.
import type { Decisions } from "./decide/decision.js";
import type { FileState } from "./file-state.js";
import type { ImportGraph } from "./import-graph.js";
import { memo } from "./memo.js";
import type { Site, Span } from "./sites/site.js";
import { isMemberKey, resultKeyOf, ValueFlows } from "./sites/value-flows.js";
import type { Project } from "./types.js";

const flowsBySites = new WeakMap<readonly Site[], ValueFlows>();

function resultKeys(decisions: Decisions): string[] {
  return [...decisions].flatMap(([site, decision]) =>
    decision.kind === "direct" || (decision.kind === "dispatch" && !decision.inherited)
      ? (resultKeyOf(site) ?? [])
      : [],
  );
}

/** It holds for one round of decisions. All of it is worked out on demand, since most code has no `any`. */
export class Surroundings {
  private readonly exported = new Map<string, readonly string[]>();

  constructor(
    private readonly project: Project,
    private readonly graph: ImportGraph,
    private readonly files: ReadonlyMap<string, FileState>,
  ) {}

  /** Which of these expressions may hold what an overloaded operator returned, given the file's own decisions. */
  holdResults(fileName: string, decisions: Decisions, spans: readonly Span[]): boolean[] {
    const reached = this.reached(fileName, decisions);
    if (!reached) return spans.map(() => false);
    return this.flowsOf(fileName)
      .originsAt(spans)
      .map((origins) => origins.some((key) => reached.has(key)));
  }

  /** The exports and properties through which a file may hand such results on. */
  resultsLeaving(fileName: string): readonly string[] {
    if (this.exported.has(fileName)) return this.exported.get(fileName) as string[];
    // The project lists each file after those that it imports, which keeps this from recursing.
    const needed = this.graph.importedBy([fileName]);
    for (const each of this.project.fileNames) {
      if (!needed.has(each)) continue;
      memo(this.exported, each, () => {
        const decisions = this.files.get(each)?.decisions;
        return decisions
          ? [...(this.reached(each, decisions, true) ?? [])].filter(isMemberKey)
          : [];
      });
    }
    return this.exported.get(fileName) ?? [];
  }

  /** Whether a name stands for a protocol symbol, here or in a file that this one imports. */
  isSymbolAlias(fileName: string, name: string): boolean {
    return [...this.graph.importedBy([fileName])].some((each) =>
      this.files.get(each)?.source.symbolAliases.has(name),
    );
  }

  private reached(
    fileName: string,
    decisions: Decisions,
    knownOnly = false,
  ): Set<string> | undefined {
    const imports = this.graph.linksOf(fileName)?.imports ?? [];
    const inherited = imports.flatMap((each) =>
      knownOnly ? (this.exported.get(each) ?? []) : this.resultsLeaving(each),
    );
    const keys = [...resultKeys(decisions), ...inherited];
    return keys.length > 0 ? this.flowsOf(fileName).spread(keys) : undefined;
  }

  private flowsOf(fileName: string): ValueFlows {
    const { sites } = (this.files.get(fileName) as FileState).source;
    const flows =
      flowsBySites.get(sites) ?? new ValueFlows(this.project.syntax, this.project.tree(fileName));
    flowsBySites.set(sites, flows);
    return flows;
  }
}
