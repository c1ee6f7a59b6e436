// Finds the real cause when no method takes an operator's operands.
import {
  type BinaryName,
  type ComparisonName,
  isComparison,
  reflectionOf,
} from "../../../runtime/protocol/operators.js";
import {
  comparedWithZero,
  missingAwait,
  type Problem,
  possiblyMissing,
  wrongOperands,
  wrongSeed,
} from "../diagnostics.js";
import type { SourceInfo } from "../lower/source-info.js";
import type { Site } from "../sites/site.js";
import type { Member } from "../types.js";
import { isNullish, type Question } from "./question.js";
import { shortened } from "./type-names.js";

/** An operand that is not yet a value: one that may be missing, or a promise. */
export function unreadyOperand(
  question: Question,
  members: readonly Member[],
  token = question.token,
): Problem | undefined {
  for (const [index, member] of members.entries()) {
    const isSometimes = isNullish(member) && !question.types[index].members.every(isNullish);
    if (isSometimes) return possiblyMissing(token, question.quote(index), member.text);
    if (!member.tagged && member.declares("then"))
      return missingAwait(token, question.quote(index));
  }
  return undefined;
}

/** A fault of the accumulator in a `reduce`. */
export function seedProblem(
  { text, reductions }: SourceInfo,
  site: Site,
  code: number,
): Problem | undefined {
  const reduction = reductions.findLast(({ start, end }) => start <= site.start && site.end <= end);
  const seed = reduction && text.slice(reduction.seed.start, reduction.seed.end);
  if (!reduction || !seed) return undefined;
  const accumulator = /^(?:function\s*)?\(?\s*([\w$]+)/.exec(
    text.slice(reduction.start, reduction.end),
  )?.[1];
  const usesSeed = site.operands.some(({ start, end }) => text.slice(start, end) === accumulator);
  return usesSeed
    ? wrongSeed(text.slice(site.at.start, site.at.end), shortened(seed), code)
    : undefined;
}

/** Whether the site is all that the callback of a `reduce` returns. */
export function endsReduction({ site, context: { source } }: Question): boolean {
  return (
    source.reductions.some(({ end }) => end === site.end) &&
    /=>\s*$/.test(source.text.slice(Math.max(0, site.start - 80), site.start))
  );
}

export function refusedPair(
  question: Question,
  name: BinaryName | ComparisonName,
  pair: readonly [Member, Member],
): Problem {
  const { site, token } = question;
  const unready = unreadyOperand(question, pair);
  if (unready) return unready;
  const types = pair.map((member, index) => question.nameOf(index, member));
  const zero = site.operands.findIndex((operand) => /^0n?$/.test(question.textOf(operand)));
  if (isComparison(name) && zero >= 0 && pair[1 - zero].method("bool")) {
    const isEmptyTest = name === "eq" || name === (zero === 1 ? "le" : "ge");
    if (isEmptyTest || name === "ne" || name === (zero === 1 ? "gt" : "lt"))
      return comparedWithZero(token, types, isEmptyTest);
  }
  const own = name === "ne" ? "eq" : name;
  const methods = [own, reflectionOf(own)];
  const operand = pair[0].kind === "object" && (pair[0].tagged || !pair[1].tagged) ? 0 : 1;
  const possible = [...new Set(methods.filter((_, index) => pair[index].kind === "object"))];
  const problem = wrongOperands(token, types, possible.length > 0 ? possible : methods, {
    method: operand === 0 ? name : reflectionOf(name),
    operand,
  });
  const isSeeded = pair.some(({ kind }) => kind !== "object") && pair.some(({ tagged }) => tagged);
  return (isSeeded && seedProblem(question.context.source, site, problem.code)) || problem;
}
