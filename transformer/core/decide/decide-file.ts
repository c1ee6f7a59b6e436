// Asks for the types that a file's sites need, in as few batches as possible, and decides each site.

import { isComparison } from "../../../runtime/protocol/operators.js";
import {
  CHAIN_LIMIT,
  chainTooLong,
  type FileProblem,
  scriptNeedsHelpers,
  untypedKey,
} from "../diagnostics.js";
import { type Lowered, needsHelpers } from "../lower/lower.js";
import type { SourceInfo } from "../lower/source-info.js";
import { memo } from "../memo.js";
import type { Site, Span } from "../sites/site.js";
import { SymbolSpellings } from "../sites/symbol-spellings.js";
import type { Surroundings } from "../surroundings.js";
import type { OperandType, Places, View } from "../types.js";
import { decide, decideInherited, subjectsOf } from "./decide.js";
import { passesOn, resultsOf, testsUntypedElements } from "./decide-truth.js";
import { type Decision, type Decisions, failed, NATIVE } from "./decision.js";
import { HiddenResults } from "./hidden-results.js";
import { type DecisionContext, hasEqualTwins, hasTruth, isAny, Question } from "./question.js";
import { shortened } from "./type-names.js";
import { invertedBooleanAt, warningFor } from "./warnings.js";

/** A file as a view holds it: lowered with these decisions. */
export interface Draft {
  readonly source: SourceInfo;
  readonly decisions: Decisions;
  readonly lowered: Lowered | undefined;
}

export interface Verdict {
  readonly decisions: Decisions;
  readonly warnings: readonly FileProblem[];
}

type Ask = readonly [site: Site, operand: number];

type Asking<Result> = Generator<Places, Result, OperandType[]>;

function isPastLimit({ height, kind }: Site): boolean {
  return height > CHAIN_LIMIT && (kind === "binary" || kind === "unary" || kind === "getitem");
}

/** A temporary hides `a.b.c` from narrowing. If that alone turns a good site into an error, the site asks for its path's type. */
function keepingNarrowing(site: Site, decision: Decision, written: Decision | undefined): Decision {
  const isPathTarget =
    (site.kind === "assign" || site.kind === "update") && site.operands[0].isPath;
  if (!isPathTarget || (written?.kind !== "direct" && written?.kind !== "dispatch"))
    return decision;
  if (decision.kind === "error")
    return written.narrowed ? decision : { ...written, narrowed: true };
  return written.narrowed && (decision.kind === "direct" || decision.kind === "dispatch")
    ? { ...decision, narrowed: true }
    : decision;
}

/** The files advance in step, so that each round of questions is one batch. */
export function decideFiles(
  view: View,
  drafts: readonly Draft[],
  surroundings: Surroundings,
  strictNullChecks: boolean,
): Verdict[] {
  const runs = drafts.map((draft) =>
    new FileDecider(view, draft, surroundings, strictNullChecks).run(),
  );
  const steps = runs.map((run) => run.next());
  for (;;) {
    const waiting = steps.flatMap((step, index) =>
      step.done ? [] : { index, places: step.value },
    );
    if (waiting.length === 0) return steps.map(({ value }) => value as Verdict);
    const answers = view.typesAt(waiting.map(({ places }) => places));
    for (const [at, { index }] of waiting.entries()) steps[index] = runs[index].next(answers[at]);
  }
}

class FileDecider {
  private readonly answers = new Map<Site, OperandType[]>();
  private readonly decisions = new Map<Site, Decision>();
  private readonly warnings: FileProblem[] = [];
  private readonly context: DecisionContext;
  private readonly hidden: HiddenResults;

  constructor(
    view: View,
    private readonly draft: Draft,
    private readonly surroundings: Surroundings,
    strictNullChecks: boolean,
  ) {
    const { source } = draft;
    this.context = {
      source,
      strictNullChecks,
      one: () => view.one(),
      typesOf: (spans) =>
        view.typesAt([
          {
            fileName: source.fileName,
            spans: spans.map((span) => draft.lowered?.mapping.spanToLowered(span) ?? span),
          },
        ])[0],
      expectedOf: (span) =>
        view.expectedAt(source.fileName, draft.lowered?.mapping.spanToLowered(span) ?? span),
      declaredType: (site, index) =>
        view.typesAt([
          { fileName: source.fileName, spans: [this.spanOf([site, index])], asDeclared: true },
        ])[0][0],
    };
    this.hidden = new HiddenResults(this.context, draft.decisions);
  }

  *run(): Asking<Verdict> {
    const { source } = this.draft;
    const subjects = source.sites.flatMap((site) =>
      subjectsOf(site).map((index): Ask => [site, index]),
    );
    yield* this.ask(subjects.filter((each) => this.mayBeTagged(each)));
    // A tagged key or item brings a container typed `any` into the protocol.
    const asked = [...this.answers.keys()];
    yield* this.ask(
      asked.flatMap((site) => this.keyOfUntyped(site)).filter((each) => this.mayBeTagged(each)),
    );

    const open = new Set(asked.filter((site) => this.isOpen(site)));
    yield* this.settleAll(open, decide);
    const untyped = asked.filter(
      (site) => !open.has(site) || (site.kind === "argument" && !this.decisions.has(site)),
    );
    const inherited = this.holdingResults(untyped);
    yield* this.settleAll(inherited, decideInherited);
    yield* this.settleLongChains(new Set([...open, ...inherited]), inherited);
    this.checkKeysAndBooleans(asked);
    this.warnings.push(...this.hidden.warnings());
    for (const site of source.sites)
      if (site.kind === "hoisted") this.decisions.set(site, { kind: "install" });
    if (source.style === "script") this.refuseHelpers();
    return { decisions: this.decisions, warnings: this.warnings.sort((a, b) => a.start - b.start) };
  }

  private spanOf([site, index]: Ask): Span {
    return this.draft.lowered?.operandSpan(site, index) ?? site.operands[index];
  }

  private *ask(asks: readonly Ask[]): Asking<void> {
    if (asks.length === 0) return;
    const types = yield {
      fileName: this.draft.source.fileName,
      spans: asks.map((each) => this.spanOf(each)),
      mayBeCalled: asks.map(([site]) => site.kind === "argument"),
    };
    for (const [at, [site, index]] of asks.entries())
      memo(this.answers, site, () => [])[index] = types[at];
  }

  private typesOf(site: Site): OperandType[] {
    return this.answers.get(site) as OperandType[];
  }

  private unanswered(site: Site): Ask[] {
    return site.operands.flatMap((_, index): Ask[] =>
      this.answers.get(site)?.[index] ? [] : [[site, index]],
    );
  }

  /** A native operator gives a primitive. Not asking keeps a long native chain linear. */
  private mayBeTagged([site, index]: Ask): boolean {
    if (site.kind === "unary" && site.name === "invert" && !site.operands[0].site) return true;
    const { form, site: inner } = site.operands[index];
    const isNativeResult =
      inner &&
      inner.kind !== "getitem" &&
      inner.kind !== "item-target" &&
      !this.draft.decisions.has(inner);
    const mayBeBoolean =
      site.kind === "unary" && inner?.kind === "binary" && isComparison(inner.name);
    return form !== "literal" && form !== "primitive" && (!isNativeResult || mayBeBoolean);
  }

  private keyOfUntyped(site: Site): Ask[] {
    const container = site.kind === "contains" ? 1 : site.kind.includes("item") ? 0 : undefined;
    return container !== undefined && isAny(this.typesOf(site)[container])
      ? [[site, 1 - container]]
      : [];
  }

  private isOpen(site: Site): boolean {
    const types = this.typesOf(site);
    if (site.kind === "definition") return !this.draft.source.shadowsSymbol;
    // What a callee does with a value costs many questions, and matters only for one with a truth or an equality.
    if (site.kind === "returned") return hasTruth(types[0]);
    if (site.kind !== "argument")
      return site.kind === "doubt" || types.some(({ tagged }) => tagged);
    return (
      hasTruth(types[0]) ||
      types[0].members.some(hasEqualTwins) ||
      resultsOf(types[0]).some(hasTruth) ||
      passesOn(new Question(site, types, this.context))
    );
  }

  /** The sites whose subject is `any`, and may come from an overloaded operator. */
  private holdingResults(sites: readonly Site[]): Set<Site> {
    // In `list.filter(Boolean)` it is the list that may hold results.
    const testsElements = (site: Site): boolean =>
      site.kind === "argument" &&
      testsUntypedElements(new Question(site, this.typesOf(site), this.context));
    const isUntyped = (site: Site, type: OperandType | undefined): boolean =>
      isAny(type) ||
      (site.kind === "argument" &&
        type !== undefined &&
        (resultsOf(type).some(isAny) || testsElements(site)));
    const asks = sites
      .filter(({ kind }) => kind !== "identity" && kind !== "loose-key")
      .flatMap((site) =>
        subjectsOf(site).flatMap((index): Ask[] =>
          isUntyped(site, this.typesOf(site)[index]) ? [[site, index]] : [],
        ),
      );
    if (asks.length === 0) return new Set();
    const holds = this.surroundings.holdResults(
      this.draft.source.fileName,
      this.decisions,
      asks.map(([site, index]) => site.operands[testsElements(site) ? 1 : index]),
    );
    return new Set(asks.filter((_, at) => holds[at]).map(([site]) => site));
  }

  private *settleAll(
    sites: ReadonlySet<Site>,
    how: (question: Question) => Decision,
  ): Asking<void> {
    const within = [...sites].filter((site) => !isPastLimit(site));
    yield* this.ask(within.flatMap((site) => this.unanswered(site)));
    for (const site of within) this.settle(site, how);
  }

  private settle(site: Site, how: (question: Question) => Decision): void {
    const types = this.typesOf(site);
    const question = new Question(
      site,
      site.kind === "update" ? [types[0], this.context.one()] : types,
      this.context,
    );
    const decision = how(question);
    if (decision !== NATIVE)
      this.decisions.set(site, keepingNarrowing(site, decision, this.draft.decisions.get(site)));
    const warning =
      how === decide || site.kind === "binary" || site.operands[1]?.elements
        ? warningFor(question, decision)
        : undefined;
    if (warning) this.warnings.push(warning);
    this.hidden.note(question, decision);
  }

  /** From the inside out, the error of a chain that is too long moves to its last operator. */
  private *settleLongChains(open: ReadonlySet<Site>, inherited: ReadonlySet<Site>): Asking<void> {
    const { decisions } = this;
    const refused = new Set<Site>();
    for (const site of this.draft.source.sites.filter(isPastLimit).reverse()) {
      const inner = site.operands.find((operand) => operand.site?.height === site.height - 1)
        ?.site as Site;
      if (refused.has(inner) || (open.has(site) && decisions.has(inner))) {
        if (inner.height > CHAIN_LIMIT) decisions.delete(inner);
        refused.add(site);
        decisions.set(site, failed(chainTooLong()));
      } else if (open.has(site)) {
        // A concatenation that stays native is a string; asking again at each link would be quadratic.
        const continuesSum =
          open.has(inner) &&
          inner === site.operands[0].site &&
          "name" in inner &&
          inner.name === "add";
        const soFar = continuesSum ? this.typesOf(inner)[0] : undefined;
        if (soFar?.members[0]?.kind === "string") this.typesOf(site)[0] = soFar;
        yield* this.ask(this.unanswered(site));
        this.settle(site, inherited.has(site) ? decideInherited : decide);
      }
    }
  }

  /** The faults of operands that are not tagged. */
  private checkKeysAndBooleans(sites: readonly Site[]): void {
    const { fileName, text } = this.draft.source;
    const usesProtocol = this.decisions.size > 0 || text.includes("ts-dunder");
    const onTagged = new Set(
      sites.flatMap((site) =>
        site.kind === "doubt" && this.typesOf(site)[0]?.tagged ? site.at.start : [],
      ),
    );
    for (const site of sites) {
      const members = this.typesOf(site)[0]?.members ?? [];
      if (site.kind === "loose-key") {
        const key = text.slice(site.start, site.end);
        const isAlias = (): boolean =>
          members[0]?.isWideSymbol() &&
          this.surroundings.isSymbolAlias(fileName, key.replace(/.*\./, ""));
        if (SymbolSpellings.isUntypedKey(key) || isAlias())
          this.decisions.set(site, failed(untypedKey(shortened(key))));
      } else if (
        site.kind === "unary" &&
        site.name === "invert" &&
        (usesProtocol || onTagged.has(site.at.start))
      ) {
        const isBoolean = members.length > 0 && members.every(({ kind }) => kind === "boolean");
        // `~~flag` is a way to make 0 or 1.
        if (isBoolean && text[site.start - 1] !== "~") this.warnings.push(invertedBooleanAt(site));
      }
    }
  }

  private refuseHelpers(): void {
    const { decisions } = this;
    for (const [site, { kind }] of decisions)
      if (kind !== "error" && needsHelpers(this.draft.source, site, decisions))
        decisions.set(site, failed(scriptNeedsHelpers()));
  }
}
