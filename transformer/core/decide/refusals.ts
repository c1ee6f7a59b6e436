// Finds the real cause when no method takes an operator's operands.
import type ts from "typescript";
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
import type { Scopes } from "../sites/scopes.js";
import type { Site, Span } from "../sites/site.js";
import type { Member } from "../types.js";
import { isNullish, type Question } from "./question.js";
import { shortened } from "./type-names.js";

/** The problem of an operand that is not ready for the operator: it may be missing, or it is a promise. */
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

/** The seed of the `reduce` whose accumulator is an operand of the site. */
function seedOf(scopes: Scopes, site: Site): ts.Node | undefined {
  const { syntax } = scopes;
  for (const operand of site.operands) {
    const name = syntax.unwrap(scopes.nodeAt(operand));
    const parameter =
      name.kind === syntax.kinds.Identifier && scopes.declarationOf(name as ts.Identifier);
    if (!parameter || (parameter.parent as ts.ArrowFunction).parameters?.[0] !== parameter)
      continue;
    const callback = syntax.outermost(parameter.parent);
    const call = callback.parent;
    if (!syntax.isCall(call) || call.arguments?.[0] !== callback) continue;
    if (["reduce", "reduceRight"].includes(syntax.lastNameOf(call.expression) ?? ""))
      return call.arguments[1];
  }
  return undefined;
}

/** Blames the seed, as in `list.reduce((a, b) => a | b, 0)`, if an operand of the site is that accumulator. */
export function seedProblem(scopes: Scopes, site: Site, code: number): Problem | undefined {
  const textOf = ({ start, end }: Span): string => scopes.file.text.slice(start, end);
  const seed = seedOf(scopes, site);
  return seed && wrongSeed(textOf(site.at), shortened(textOf(scopes.spanOf(seed))), code);
}

/** Whether the function around the site returns the site's value as it is. */
export function isReturned({ site, context: { scopes } }: Question): boolean {
  const { syntax } = scopes;
  const { kind } = syntax.outermost(scopes.nodeAt(site)).parent;
  return kind === syntax.kinds.ArrowFunction || kind === syntax.kinds.ReturnStatement;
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
  const { scopes } = question.context;
  const zero = site.operands.findIndex(
    (_, index) =>
      Number.parseFloat(scopes.syntax.numeralOf(question.nodeOf(index))?.text ?? "") === 0,
  );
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
  return (isSeeded && seedProblem(scopes, site, problem.code)) || problem;
}
