// Finds the statements that tagged values probably reach, by names alone. The first guess looks only there.
// Verification looks everywhere, so a statement that is missed costs only one more round.

import { lastAtMost } from "../../util/binary-search.js";
import type { ImportGraph } from "../import-graph.js";
import type { FileState } from "../lower/file-state.js";
import { declaredMethods } from "../sites/declared-methods.js";
import type { Site, Span } from "../sites/site.js";
import type { SourceInfo } from "../sites/source-info.js";
import type { FileLinks, Project } from "../types.js";
import { type ImportBinding, type Statement, topLevelOf } from "./top-level.js";

interface LikelyNames {
  /** The top-level names that probably lead to a tagged type. */
  readonly names: Set<string>;
  readonly statements: readonly Statement[];
}

function likelyNamesIn(
  project: Project,
  fileName: string,
  isTagged: (each: ImportBinding) => boolean,
): LikelyNames {
  const { statements, imports } = topLevelOf(project.syntax, project.tree(fileName));
  const text = project.text(fileName);
  const names = new Set(imports.filter(isTagged).map(({ local }) => local));
  const likely = new Set(
    statements.filter(({ start, end }) => declaredMethods(text.slice(start, end)).length > 0),
  );
  for (let count = -1; count !== likely.size; ) {
    count = likely.size;
    for (const statement of statements) {
      if (!likely.has(statement) && !statement.mentions.some((name) => names.has(name))) continue;
      likely.add(statement);
      for (const name of statement.declares) names.add(name);
    }
  }

  return { names, statements: statements.filter((statement) => likely.has(statement)) };
}

function sitesWithin({ source, decisions }: FileState, statements: readonly Span[]): Site[] {
  return source.sites.filter(
    (site) =>
      decisions.has(site) ||
      site.end <= (statements[lastAtMost(statements, site.start, ({ start }) => start)]?.end ?? -1),
  );
}

/**
 * Follows names through imports, from the files that declare a protocol method. Gives each file with only the sites
 * that they reach.
 */
export function likelyParts(
  project: Project,
  graph: ImportGraph,
  seeds: ReadonlySet<string>,
  files: readonly FileState[],
): SourceInfo[] {
  const needed = graph.dependenciesOf(files.map(({ source }) => source.fileName));
  const likelyByFile = new Map<string, LikelyNames>();
  const pending = new Set(project.fileNames.filter((each) => seeds.has(each) && needed.has(each)));
  for (const fileName of pending) {
    pending.delete(fileName);
    const { imports, specifiers, global } = graph.linksOf(fileName) as FileLinks;
    const offers = new Map(
      specifiers.map((each, index) => [each, likelyByFile.get(imports[index])?.names]),
    );
    const spread = likelyNamesIn(project, fileName, ({ specifier, exported }) => {
      const names = offers.get(specifier);
      return names !== undefined && (exported === undefined ? names.size > 0 : names.has(exported));
    });
    if (global && spread.statements.length > 0) return files.map(({ source }) => source);
    for (const specifier of topLevelOf(project.syntax, project.tree(fileName)).passedOn)
      for (const name of offers.get(specifier) ?? []) spread.names.add(name);
    const hasGrown = spread.names.size > (likelyByFile.get(fileName)?.names.size ?? 0);
    likelyByFile.set(fileName, spread);
    if (hasGrown)
      for (const importer of graph.importersOf(fileName))
        if (needed.has(importer)) pending.add(importer);
  }
  return files.map((file) => {
    const statements = likelyByFile.get(file.fileName)?.statements ?? [];
    return { ...file.source, sites: sitesWithin(file, statements) };
  });
}
