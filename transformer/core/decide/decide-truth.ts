// Truth, wherever a value is only tested: by the language, or by a function whose signature says so.
import type { ArgumentUse, OperandType } from "../types.js";
import { type Decision, direct, dispatched, failed, NATIVE } from "./decision.js";
import { hasTruth, isAny, isNullish, type QuestionOf } from "./question.js";
import { shapeProblem } from "./shape.js";

type CallQuestion = QuestionOf<"argument" | "returned">;

export function decideTruth(type: OperandType): Decision {
  if (isAny(type)) return dispatched("bool");
  const methods = type.members
    .filter((member) => !isNullish(member))
    .map((member) => member.method("bool"));
  if (!methods.some(Boolean)) return NATIVE;
  const problem = methods.map((method) => method && shapeProblem("bool", method)).find(Boolean);
  if (problem) return failed(problem);
  const isDirect = methods.every(
    (method) => method && !method.optional && method.overloads[0].returns === "boolean",
  );
  return isDirect ? direct("bool") : dispatched("bool");
}

/** A callee typed `any` has no signature, so the standard library's names must do. */
const TAKES_PREDICATE = /\b(?:some|every|filter|find(?:Last)?(?:Index)?)(?:["'`]\s*\]|!)?$/;
const ASSERTS = /(?<![\w$.])(?:assert(?:\.ok|\.strict)?|invariant)$/;

/** It is declared without `asserts`, since it does not throw. */
const CONSOLE_ASSERT = /\bconsole\.assert$/;

function usesOf({ site, types: [, callee] }: CallQuestion): ArgumentUse[] {
  return callee.asMethod().overloads.flatMap((overload) => overload.useOf(site.index) ?? []);
}

/** The text that ends with the callee. */
function calleeText({ site, context }: CallQuestion): string {
  const { end } = site.operands[1];
  return context.source.text.slice(Math.max(0, end - 24), end);
}

/** Whether the argument is a callback whose result is only tested. */
function isPredicate(question: CallQuestion): boolean {
  if (isAny(question.types[1])) return TAKES_PREDICATE.test(calleeText(question));
  const uses = usesOf(question);
  const hasGuard = uses.some(({ kind }) => kind === "guard");
  return uses.some((use) => use.kind === "callback" && (use.isCalledPredicate || hasGuard));
}

function isAssertion(question: CallQuestion): boolean {
  const isFirst = question.site.index === 0;
  if (isFirst && CONSOLE_ASSERT.test(calleeText(question))) return true;
  return isAny(question.types[1])
    ? isFirst && ASSERTS.test(calleeText(question))
    : usesOf(question).some(({ kind }) => kind === "assertion");
}

/** The built-in `Boolean`, by any name. */
function isBoolean(type: OperandType): boolean {
  const [only, other] = type.members[0]?.kind === "object" ? type.asMethod().overloads : [];
  // The text costs a round trip, so it is asked for last.
  return (
    only?.generic === true &&
    !other &&
    only.returns === "boolean" &&
    type.text === "BooleanConstructor"
  );
}

/** What the callee hands to the argument. */
function elementsOf({ site, context }: CallQuestion): OperandType[] {
  return (context.expectedOf(site)?.members ?? []).flatMap(
    (member) => member.firstParameter() ?? [],
  );
}

function elementWithTruth(question: CallQuestion): OperandType | undefined {
  return elementsOf(question).find(hasTruth);
}

/** `Boolean`, as the callback of a method whose elements are `any`. */
export function testsUntypedElements(question: QuestionOf<"argument">): boolean {
  const [type, callee] = question.types;
  return isBoolean(type) && (isAny(callee) || elementsOf(question).some(isAny));
}

/** What a function returns, unless the type is no function. */
export function resultsOf(type: OperandType): OperandType[] {
  const isObject =
    type.members.length > 0 &&
    type.members.every(({ kind }) => kind === "object" || kind === "nullish");
  return isObject ? type.asMethod().overloads.map(({ result }) => result) : [];
}

/** `Boolean`, or a function such as `identity`, which passes on what it is given. */
export function passesOn(question: QuestionOf<"argument">): boolean {
  const [type] = question.types;
  return (
    isBoolean(type) ||
    resultsOf(type).some(({ members, tagged }) => !tagged && members[0]?.isTypeParameter())
  );
}

/** Today such a test may be a right test of presence, so it keeps its meaning. Without strictNullChecks any value may be missing. */
function mayTestPresence({ context }: CallQuestion, tested: OperandType): boolean {
  return !context.strictNullChecks || tested.members.some(isNullish);
}

/** The type that an assertion or `filter(Boolean)` tests for presence alone, though it has a truth. */
export function presenceTested(question: QuestionOf<"argument">): OperandType | undefined {
  const [type] = question.types;
  if (hasTruth(type))
    return !question.site.endsInOperator && mayTestPresence(question, type) && isAssertion(question)
      ? type
      : undefined;
  const element = isBoolean(type) ? elementWithTruth(question) : undefined;
  return element && mayTestPresence(question, element) ? element : undefined;
}

export function decideReturned(question: QuestionOf<"returned">): Decision {
  const decision = decideTruth(question.types[0]);
  return decision !== NATIVE && isPredicate(question) ? decision : NATIVE;
}

/** An argument that is `any`, or returns it, comes here only if it holds an operator's result. */
export function decideArgument(question: QuestionOf<"argument">, holdsResult = false): Decision {
  const [type] = question.types;
  if (presenceTested(question)) return NATIVE;
  const isTested = (): boolean =>
    isAssertion(question) || (question.site.index === 0 && isBoolean(question.types[1]));
  if ((hasTruth(type) || isAny(type)) && isTested()) return decideTruth(type);
  if (isBoolean(type))
    return holdsResult || elementWithTruth(question)
      ? { kind: "predicate", asks: "argument" }
      : NATIVE;
  if (!isPredicate(question)) return NATIVE;
  const mayGiveTruth =
    holdsResult ||
    resultsOf(type).some(hasTruth) ||
    (passesOn(question) && elementWithTruth(question));
  return mayGiveTruth ? { kind: "predicate", asks: "result" } : NATIVE;
}
