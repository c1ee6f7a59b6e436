import { type Decision, type Decisions, NATIVE, sameDecision } from "./decide/decision.js";
import type { FileProblem } from "./diagnostics.js";
import type { LowerOptions } from "./lower/file-scope.js";
import { staysWritten } from "./lower/forms.js";
import { type Lowered, lower } from "./lower/lower.js";
import type { SourceInfo } from "./lower/source-info.js";
import type { Site, Span } from "./sites/site.js";
import type { ModuleStyle } from "./types.js";

/** One version of a file that can reach the protocol, and what has been decided about it. */
export class FileState {
  readonly fileName: string;
  readonly text: string;
  readonly style: ModuleStyle;
  decisions: Decisions = new Map();
  lowered: Lowered | undefined;
  /** As of the last verification. */
  warnings: readonly FileProblem[] = [];
  /** Whether warnings count as errors. */
  strict = false;

  constructor(
    readonly source: SourceInfo,
    previous?: FileState,
    private readonly options: LowerOptions = {},
  ) {
    ({ fileName: this.fileName, text: this.text, style: this.style } = source);
    if (previous?.source === source)
      Object.assign(this, { warnings: previous.warnings, strict: previous.strict });
    this.apply(previous ? carryOver(previous.text, previous.decisions, source) : this.decisions);
  }

  get problems(): FileProblem[] {
    return [...this.decisions].flatMap(([{ at }, decision]) =>
      decision.kind === "error" ? [{ ...decision.problem, start: at.start, end: at.end }] : [],
    );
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
    return [...sites].filter(
      (site) => !sameDecision(decisions.get(site) ?? NATIVE, this.decisions.get(site) ?? NATIVE),
    );
  }

  operandSpan(site: Site, index: number): Span {
    return this.lowered?.operandSpan(site, index) ?? site.operands[index];
  }

  /** The spans in which TypeScript's own errors only repeat one of ours, because the text there stays as written. */
  get refusedSpans(): Span[] {
    return [...this.decisions].flatMap(([site, decision]) =>
      decision.kind === "error" && staysWritten(site, decision.problem, this.source.style)
        ? site
        : [],
    );
  }
}

/** Sites before and after an edit keep their decisions, as the first guess. */
export function carryOver(before: string, decisions: Decisions, after: SourceInfo): Decisions {
  const shortest = Math.min(before.length, after.text.length);
  const growth = after.text.length - before.length;
  let prefix = 0;
  while (prefix < shortest && before[prefix] === after.text[prefix]) prefix++;
  let suffix = 0;
  while (
    suffix < shortest - prefix &&
    before[before.length - 1 - suffix] === after.text[after.text.length - 1 - suffix]
  )
    suffix++;

  const keyOf = (site: Site, start: number): string =>
    `${start} ${site.at.end - site.at.start} ${site.kind} ${"name" in site ? site.name : ""}`;
  const carried = new Map<string, Decision>();
  for (const [site, decision] of decisions) {
    if (site.at.start < prefix) carried.set(keyOf(site, site.at.start), decision);
    else if (site.at.start >= before.length - suffix)
      carried.set(keyOf(site, site.at.start + growth), decision);
  }
  return new Map(
    after.sites.flatMap((site): [Site, Decision][] => {
      const decision = carried.get(keyOf(site, site.at.start));
      return decision ? [[site, decision]] : [];
    }),
  );
}
