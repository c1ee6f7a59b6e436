import { decide, subjectsOf } from "./decide/decide.js";
import { type Decision, failed, NATIVE, sameDecision } from "./decide/decision.js";
import { CHAIN_LIMIT, CODES, chainTooLong, type FileProblem, scriptNeedsHelpers } from "./diagnostics.js";
import type { LowerOptions, SourceInfo } from "./lower/file-scope.js";
import { type Lowered, lower, needsHelpers } from "./lower/lower.js";
import type { Site, Span } from "./sites/site.js";
import type { OperandType, View } from "./types.js";

/** The decisions of one file. Sites that stay native are left out. */
export type Decisions = ReadonlyMap<Site, Decision>;

/** One version of a file that can reach the protocol, and what has been decided about it. */
export class FileState {
  decisions: Decisions = new Map();
  lowered: Lowered | undefined;

  constructor(
    readonly source: SourceInfo,
    private readonly options: LowerOptions,
    previous?: FileState,
  ) {
    this.apply(previous ? carryOver(previous, source) : this.decisions);
  }

  get problems(): FileProblem[] {
    return [...this.decisions].flatMap(([{ at }, decision]) => (decision.kind === "error" ? [{ ...decision.problem, start: at.start, end: at.end }] : []));
  }

  /** Adopts the decisions, and says whether the lowered text changed. */
  apply(decisions: Decisions): boolean {
    const before = this.lowered?.text;
    this.decisions = decisions;
    this.lowered = lower(this.source, decisions, this.options);
    return this.lowered?.text !== before;
  }

  changedSites(decisions: Decisions): Site[] {
    const sites = new Set([...decisions.keys(), ...this.decisions.keys()]);
    return [...sites].filter((site) => !sameDecision(decisions.get(site) ?? NATIVE, this.decisions.get(site) ?? NATIVE));
  }

  operandSpan(site: Site, index: number): Span {
    return this.lowered?.operandSpan(site, index) ?? site.operands[index];
  }

  /** Decides every site from the types in a view that holds `lowered`, which was made with `written`. */
  decideIn(view: View, strictNullChecks: boolean, written: Decisions = this.decisions, lowered: Lowered | undefined = this.lowered): Decisions {
    const { source } = this;
    const ask = (questions: readonly [Site, number][]): OperandType[] =>
      questions.length === 0 ? [] : view.typesAt(source.fileName, questions.map(([site, index]) => lowered?.operandSpan(site, index) ?? site.operands[index]));

    // A native operator gives a primitive. Not asking keeps a long native chain linear.
    const mayBeTagged = ([site, index]: [Site, number]): boolean => {
      const { form, site: inner } = site.operands[index];
      const isNativeResult = inner && inner.kind !== "getitem" && inner.kind !== "item-target" && !written.has(inner);
      return form !== "literal" && form !== "primitive" && !isNativeResult;
    };
    const subjects = source.sites.flatMap((site) => subjectsOf(site).map((index): [Site, number] => [site, index])).filter(mayBeTagged);
    const known = new Map<Site, OperandType[]>();
    const subjectTypes = ask(subjects);
    for (const [at, [site]] of subjects.entries()) {
      if (site.kind === "definition" ? !source.shadowsSymbol : subjectTypes[at].tagged) known.set(site, []);
    }
    const remember = (questions: readonly [Site, number][], types: readonly OperandType[]): void => {
      for (const [at, [site, index]] of questions.entries()) if (known.has(site)) (known.get(site) as OperandType[])[index] = types[at];
    };
    remember(subjects, subjectTypes);
    const others = [...known].flatMap(([site, types]) => site.operands.flatMap((_, index): [Site, number][] => (types[index] ? [] : [[site, index]])));
    remember(others, ask(others));

    const decisions = new Map<Site, Decision>();
    const context = { text: source.text, strictNullChecks, one: () => view.one() };
    for (const [site, types] of known) {
      const decision = decide(site, types, context);
      if (decision !== NATIVE) decisions.set(site, decision);
    }
    this.refuseLongChains(decisions);
    if (source.style === "script") {
      for (const [site, { kind }] of decisions) if (kind !== "error" && needsHelpers(source, site, decisions)) decisions.set(site, failed(scriptNeedsHelpers()));
    }
    return decisions;
  }

  /** The outermost operator of a chain past the limit takes the error, and those between stay as written. */
  private refuseLongChains(decisions: Map<Site, Decision>): void {
    const tall = this.source.sites.filter(({ height, kind }) => height > CHAIN_LIMIT && (kind === "binary" || kind === "unary" || kind === "getitem"));
    const refused = new Set<Site>();
    for (const site of tall.toReversed()) {
      const continues = site.operands.some(({ site: inner }) => inner && (refused.has(inner) || (decisions.has(site) && decisions.has(inner) && inner.height >= CHAIN_LIMIT)));
      if (continues) refused.add(site);
    }
    for (const site of refused) decisions.set(site, failed(chainTooLong()));
    for (const site of refused) for (const { site: inner } of site.operands) if (inner && refused.has(inner)) decisions.delete(inner);
  }

  /** The spans in which TypeScript's own errors only repeat one of ours, because the text there stays as written. */
  get refusedSpans(): Span[] {
    const staysWritten = (decision: Decision): boolean =>
      decision.kind === "error" && (decision.problem.code === CODES.chainTooLong || decision.problem.code === CODES.scriptNeedsHelpers);
    return [...this.decisions].filter(([, decision]) => staysWritten(decision)).map(([site]) => site);
  }
}

/** Sites before and after an edit keep their decisions, as the first guess. */
function carryOver({ source: before, decisions }: FileState, after: SourceInfo): Decisions {
  const shortest = Math.min(before.text.length, after.text.length);
  const growth = after.text.length - before.text.length;
  let prefix = 0;
  while (prefix < shortest && before.text[prefix] === after.text[prefix]) prefix++;
  let suffix = 0;
  while (suffix < shortest - prefix && before.text[before.text.length - 1 - suffix] === after.text[after.text.length - 1 - suffix]) suffix++;

  const keyOf = (site: Site, start: number): string => `${start} ${site.kind} ${"name" in site ? site.name : ""}`;
  const carried = new Map<string, Decision>();
  for (const [site, decision] of decisions) {
    if (site.at.start < prefix) carried.set(keyOf(site, site.at.start), decision);
    else if (site.at.start >= before.text.length - suffix) carried.set(keyOf(site, site.at.start + growth), decision);
  }
  return new Map(
    after.sites.flatMap((site): [Site, Decision][] => {
      const decision = carried.get(keyOf(site, site.at.start));
      return decision ? [[site, decision]] : [];
    }),
  );
}
