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

function usesOf({ site, types: [, callee] }: CallQuestion): ArgumentUse[] {
  return callee.asMethod().overloads.flatMap((overload) => overload.useOf(site.index) ?? []);
}

/** The callback that the argument is, if its result is only tested. */
function predicateOf(question: CallQuestion): (ArgumentUse & { kind: "callback" }) | undefined {
  const uses = usesOf(question);
  const hasGuard = uses.some(({ kind }) => kind === "guard");
  return uses.find(
    (use): use is ArgumentUse & { kind: "callback" } =>
      use.kind === "callback" && (use.isCalledPredicate || hasGuard),
  );
}

function isAssertion(question: CallQuestion): boolean {
  const { site, types, context } = question;
  // It is declared without `asserts`, since it does not throw.
  const isConsole =
    site.index === 0 &&
    context.source.text.startsWith("console.assert", site.operands[1].start - "console.".length);
  return (
    isConsole || (!isAny(types[1]) && usesOf(question).some(({ kind }) => kind === "assertion"))
  );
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
  if (question.quote(0) === "Boolean") return type.text === "BooleanConstructor";
  return resultsOf(type).some(({ members, tagged }) => !tagged && members[0]?.isTypeParameter());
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
  const element =
    question.quote(0) === "Boolean" && passesOn(question)
      ? predicateOf(question)?.element
      : undefined;
  return element && hasTruth(element) && mayTestPresence(question, element) ? element : undefined;
}

export function decideReturned(question: QuestionOf<"returned">): Decision {
  const decision = decideTruth(question.types[0]);
  return decision !== NATIVE && predicateOf(question) ? decision : NATIVE;
}

/** An argument that is `any`, or returns it, comes here only if it holds an operator's result. */
export function decideArgument(question: QuestionOf<"argument">, holdsResult = false): Decision {
  const [type] = question.types;
  if (presenceTested(question)) return NATIVE;
  if ((hasTruth(type) || isAny(type)) && isAssertion(question)) return decideTruth(type);
  const predicate = predicateOf(question);
  if (!predicate) return NATIVE;
  if (holdsResult || resultsOf(type).some(hasTruth)) return { kind: "predicate", asks: "result" };
  if (!predicate.element || !hasTruth(predicate.element) || !passesOn(question)) return NATIVE;
  return { kind: "predicate", asks: question.quote(0) === "Boolean" ? "argument" : "result" };
}
