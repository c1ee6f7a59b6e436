// Asks for the types that a file's sites need, in as few batches as possible, and decides each site.
import { CHAIN_LIMIT, chainTooLong, scriptNeedsHelpers } from "../diagnostics.js";
import type { SourceInfo } from "../lower/file-scope.js";
import { type Lowered, needsHelpers } from "../lower/lower.js";
import type { Site } from "../sites/site.js";
import type { OperandType, Places, View } from "../types.js";
import { decide, subjectsOf } from "./decide.js";
import { type Decision, type Decisions, failed, NATIVE } from "./decision.js";

/** A file as a view holds it: lowered with these decisions. */
export interface Draft {
  readonly source: SourceInfo;
  readonly decisions: Decisions;
  readonly lowered: Lowered | undefined;
}

type Question = readonly [site: Site, operand: number];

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
  return written.narrowed && decision.kind !== "native" && decision.kind !== "guess"
    ? { ...decision, narrowed: true }
    : decision;
}

/** The files advance in step, so that each round of questions is one batch. */
export function decideFiles(
  view: View,
  drafts: readonly Draft[],
  strictNullChecks: boolean,
): Decisions[] {
  const runs = drafts.map((draft) => decideFile(view, draft, strictNullChecks));
  const steps = runs.map((run) => run.next());
  for (;;) {
    const waiting = steps.flatMap((step, index) =>
      step.done ? [] : { index, places: step.value },
    );
    if (waiting.length === 0) return steps.map(({ value }) => value as Decisions);
    const answers = view.typesAt(waiting.map(({ places }) => places));
    for (const [at, { index }] of waiting.entries()) steps[index] = runs[index].next(answers[at]);
  }
}

function* decideFile(
  view: View,
  { source, decisions: written, lowered }: Draft,
  strictNullChecks: boolean,
): Asking<Decisions> {
  const answers = new Map<Site, OperandType[]>();
  function* ask(questions: readonly Question[]): Asking<void> {
    if (questions.length === 0) return;
    const spans = questions.map(
      ([site, index]) => lowered?.operandSpan(site, index) ?? site.operands[index],
    );
    const types = yield { fileName: source.fileName, spans };
    for (const [at, [site, index]] of questions.entries()) {
      const known = answers.get(site) ?? [];
      known[index] = types[at];
      answers.set(site, known);
    }
  }
  const unanswered = (site: Site): Question[] =>
    site.operands.flatMap((_, index): Question[] =>
      answers.get(site)?.[index] ? [] : [[site, index]],
    );

  // A native operator gives a primitive. Not asking keeps a long native chain linear.
  const mayBeTagged = ([site, index]: Question): boolean => {
    const { form, site: inner } = site.operands[index];
    const isNativeResult =
      inner && inner.kind !== "getitem" && inner.kind !== "item-target" && !written.has(inner);
    return form !== "literal" && form !== "primitive" && !isNativeResult;
  };
  yield* ask(
    source.sites
      .flatMap((site) => subjectsOf(site).map((index): Question => [site, index]))
      .filter(mayBeTagged),
  );
  const open = new Set(
    [...answers.keys()].filter((site) =>
      site.kind === "definition"
        ? !source.shadowsSymbol
        : answers.get(site)?.some(({ tagged }) => tagged),
    ),
  );
  yield* ask([...open].filter((site) => !isPastLimit(site)).flatMap(unanswered));

  const decisions = new Map<Site, Decision>();
  const context = { text: source.text, strictNullChecks, one: () => view.one() };
  const settle = (site: Site): void => {
    const decision = decide(site, answers.get(site) as OperandType[], context);
    if (decision !== NATIVE)
      decisions.set(site, keepingNarrowing(site, decision, written.get(site)));
  };
  for (const site of open) if (!isPastLimit(site)) settle(site);

  // From the inside out, the error of a chain that is too long moves to its last operator.
  const refused = new Set<Site>();
  for (const site of source.sites.filter(isPastLimit).reverse()) {
    const inner = site.operands.find((operand) => operand.site?.height === site.height - 1)
      ?.site as Site;
    if (refused.has(inner) || (open.has(site) && decisions.has(inner))) {
      if (inner.height > CHAIN_LIMIT) decisions.delete(inner);
      refused.add(site);
      decisions.set(site, failed(chainTooLong()));
    } else if (open.has(site)) {
      // A concatenation that stays native is a string; asking again at each link would be quadratic.
      const soFar =
        open.has(inner) &&
        inner === site.operands[0].site &&
        "name" in inner &&
        inner.name === "add"
          ? answers.get(inner)?.[0]
          : undefined;
      if (soFar?.members[0]?.kind === "string") (answers.get(site) as OperandType[])[0] = soFar;
      yield* ask(unanswered(site));
      settle(site);
    }
  }

  if (source.style === "script") {
    for (const [site, { kind }] of decisions)
      if (kind !== "error" && needsHelpers(source, site, decisions))
        decisions.set(site, failed(scriptNeedsHelpers()));
  }
  return decisions;
}
