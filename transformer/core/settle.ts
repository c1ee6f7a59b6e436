// Guess, lower, verify: repeats until deciding again in the lowered program changes nothing.

import { isComparison, type MethodName, reflectionOf } from "../../runtime/protocol/operators.js";
import { type Draft, decideFiles } from "./decide/decide-file.js";
import type { DecidedFile } from "./decide/decided-file.js";
import { type Decision, failed, GUESS } from "./decide/decision.js";
import { seedProblem } from "./decide/refusals.js";
import { CODES, type Problem, unsettled } from "./diagnostics.js";
import { ProjectFlows } from "./flows/project-flows.js";
import { disturbsNarrowing, GUESS_FILE, guessDeclarations, guessedMethod } from "./guess/guess.js";
import { likelyParts, sitesNearImports } from "./guess/likely-sites.js";
import type { ImportGraph } from "./import-graph.js";
import { blaming } from "./internal-error.js";
import type { FileState } from "./lower/file-state.js";
import { lower } from "./lower/lower.js";
import { declaresSymbols } from "./sites/declared-methods.js";
import { Scopes } from "./sites/scopes.js";
import type { Site } from "./sites/site.js";
import type { Project, View } from "./types.js";
import { fileWarnings } from "./warnings/file-warnings.js";

/** Each round settles at least one more link of a chain that the guess cannot type. */
const MAX_ROUNDS = 128;

/** The rounds that begin with a guess. The gaps grow, so that a guess that is always wrong cannot prevent settling. */
const GUESS_ROUNDS = { cold: [0, 2, 5, 9], warm: [1, 3, 6, 10] };

/** Whether there are earlier decisions to begin from. */
export type Start = keyof typeof GUESS_ROUNDS;

/** A quick pass skips the statements that name nothing imported. It serves completions, and verifies nothing. */
export type Effort = "full" | "quick";

/** The sites whose rewriting changes the type of nothing. */
const KEEP_TYPES: readonly Site["kind"][] = [
  "argument",
  "returned",
  "doubt",
  "identity",
  "test",
  "definition",
  "loose-key",
];

/** What one reading of a project found. */
export interface Survey {
  readonly project: Project;
  readonly graph: ImportGraph;
  readonly files: ReadonlyMap<string, FileState>;
  /** The files that may declare a protocol method, and those methods. */
  readonly seeds: ReadonlySet<string>;
  readonly declared: ReadonlySet<MethodName>;
  /** Whether one of them may return `NotImplemented`. */
  readonly mayDecline: boolean;
}

export function loweredTexts(files: ReadonlyMap<string, FileState>): Map<string, string> {
  const texts = new Map<string, string>();
  for (const [fileName, { lowered }] of files) if (lowered) texts.set(fileName, lowered.text);
  return texts;
}

export function sameTexts(a: ReadonlyMap<string, string>, b: ReadonlyMap<string, string>): boolean {
  return a.size === b.size && [...a].every(([fileName, text]) => b.get(fileName) === text);
}

/** Settles these files, given that those they depend on are settled or among them. */
export function settle(
  survey: Survey,
  fileNames: ReadonlySet<string>,
  start: Start,
  effort: Effort = "full",
): void {
  const { project, graph, files } = survey;
  let open = inOrder(survey, (fileName) => fileNames.has(fileName));
  // A state that comes back with no guess in between will come back for ever.
  const states = new Set<string>();
  for (let round = 0; open.length > 0; round++) {
    if (GUESS_ROUNDS[start].includes(round)) {
      guess(survey, open, round === 0);
      states.clear();
    }
    const state =
      round > 2
        ? JSON.stringify(open.map(({ source, lowered }) => [source.fileName, lowered?.text]))
        : `${round}`;
    const isLast =
      round + 1 === MAX_ROUNDS || (states.has(state) && round > Math.max(...GUESS_ROUNDS[start]));
    states.add(state);
    const view = project.load(loweredTexts(files), "verify");
    prepare(survey, view, open);
    const drafts =
      effort === "full"
        ? open
        : open.map((file) => ({
            source: {
              ...file.source,
              sites: sitesNearImports(project, file).filter(
                (site) => file.decisions.has(site) || !KEEP_TYPES.includes(site.kind),
              ),
            },
            decisions: file.decisions,
            lowered: file.lowered,
          }));
    const changed = new Set<string>();
    for (const [index, decided] of decideIn(survey, view, drafts).entries()) {
      const [file, { decisions }] = [open[index], decided];
      if (effort === "full") file.warnings = blaming(file.fileName, () => fileWarnings(decided));
      const sites = file.changedSites(decisions);
      if (sites.length === 0) continue;
      const refusals = isLast
        ? sites.map((site): [Site, Decision] => [site, failed(neverSettles(project, file, site))])
        : [];
      const before = file.lowered?.text;
      file.apply(new Map([...decisions, ...refusals]));
      if (file.lowered?.text !== before) changed.add(file.fileName);
    }
    if (isLast) return;
    const affected = graph.dependentsOf(changed);
    open = inOrder(
      survey,
      (fileName) => fileNames.has(fileName) && (changed.has(fileName) || affected.has(fileName)),
    );
  }
}

function decideIn(
  { project, graph, files }: Survey,
  view: View,
  drafts: readonly Draft[],
): DecidedFile[] {
  return decideFiles(
    view,
    drafts,
    new ProjectFlows(project, graph, files),
    project.strictNullChecks,
  );
}

function neverSettles(project: Project, { fileName }: FileState, site: Site): Problem {
  return (
    seedProblem(Scopes.of(project.syntax, project.tree(fileName)), site, CODES.unsettled) ??
    unsettled()
  );
}

function inOrder({ project, files }: Survey, include: (fileName: string) => boolean): FileState[] {
  return project.fileNames.flatMap((fileName) => {
    const file = files.get(fileName);
    return file && include(fileName) && file.source.sites.length > 0 ? [file] : [];
  });
}

function prepare({ project, graph, files }: Survey, view: View, open: readonly FileState[]): void {
  const names = new Set(open.map(({ fileName }) => fileName));
  const needed = graph.dependenciesOf(names);
  view.resolveExports(
    project.fileNames.filter(
      (each) => needed.has(each) && !names.has(each) && files.get(each)?.lowered,
    ),
  );
}

/** The methods worth guessing: those that are declared, less those that disturb narrowing and are not in use. */
function guessable({ files, declared }: Survey): (method: MethodName) => boolean {
  const inUse = new Set<MethodName | undefined>();
  for (const { decisions } of files.values())
    for (const site of decisions.keys()) inUse.add(guessedMethod(site));
  return (method) => {
    if (disturbsNarrowing(method))
      return (
        inUse.has(method) ||
        (isComparison(method) && [...inUse].some((used) => used && isComparison(used)))
      );
    return declared.has(method) || declared.has(reflectionOf(method as "add"));
  };
}

function guess(survey: Survey, open: readonly FileState[], isFirst: boolean): void {
  const { project, files } = survey;
  const isGuessable = guessable(survey);
  const texts = loweredTexts(files);
  let guessedAny = false;
  const likely = isFirst && likelyParts(project, survey.graph, survey.seeds, open);
  const drafts = open.map((file, index) => {
    const written = new Map(file.decisions);
    const source = likely ? likely[index] : file.source;
    for (const site of source.sites) {
      const method = guessedMethod(site);
      const decision = written.get(site);
      // A site with a typed call keeps it: that is exact, where a guess is rough.
      const isTyped =
        decision?.kind === "direct" || (decision?.kind === "dispatch" && decision.calls.length > 0);
      if (method && !isTyped && isGuessable(method)) {
        written.set(site, GUESS);
        guessedAny = true;
      }
    }
    const lowered = lower(source, written, { stripsDeclines: survey.mayDecline });
    if (lowered) texts.set(file.fileName, lowered.text);
    return { source, decisions: written, lowered };
  });
  if (guessedAny) {
    // Appending to a file that is already there lets the compiler reuse the program's structure.
    const carrier = project.fileNames.find(
      (fileName) => fileName.endsWith(".d.ts") && declaresSymbols(project.text(fileName)),
    );
    if (carrier) texts.set(carrier, project.text(carrier) + guessDeclarations());
    else texts.set(open[0].fileName.replace(/[^/]*$/, GUESS_FILE), guessDeclarations());
  }
  if (drafts.every(({ source }) => source.sites.length === 0)) return;
  const view = project.load(texts, "guess");
  prepare(survey, view, open);
  for (const [index, { decisions }] of decideIn(survey, view, drafts).entries()) {
    if (open[index].changedSites(decisions).length > 0) open[index].apply(decisions);
  }
}
