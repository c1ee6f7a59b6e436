import {
  type BinaryName,
  type ComparisonName,
  isComparison,
  type MethodName,
  reflectionOf,
} from "../../../runtime/protocol/operators.js";
import { ambiguousUnion, wrongOperands } from "../diagnostics.js";
import type { Member, OperandType } from "../types.js";
import { type Attempt, attemptsFor, isFinal, isOneCall, isUnsafe } from "./attempts.js";
import { type Decision, dispatched, failed, NATIVE } from "./decision.js";
import { shapeProblem } from "./shape.js";

export interface BinaryQuestion {
  readonly name: BinaryName | ComparisonName;
  /** The operator as written, for messages. */
  readonly token: string;
  readonly inPlace: boolean;
  readonly left: OperandType;
  readonly right: OperandType;
  readonly contextual: boolean;
  readonly strictNullChecks: boolean;
}

interface Pair {
  readonly left: Member;
  readonly right: Member;
  readonly attempts: readonly Attempt[];
  /** The attempts whose method takes the other operand. */
  readonly taken: readonly Attempt[];
}

/** Primitives, and objects such as dates that say how to become one, keep JavaScript's meaning. */
export function isNativeOperand(member: Member): boolean {
  return member.kind === "object"
    ? member.declares("valueOf")
    : member.kind !== "nullish" && member.kind !== "symbol";
}

function isNativePair(
  name: BinaryName | ComparisonName,
  { left, right, attempts, taken }: Pair,
): boolean {
  if (name === "eq" || name === "ne") return attempts.length === 0;
  if (
    name === "add" &&
    taken.length === 0 &&
    (left.kind === "string" || (right.kind === "string" && attempts.length === 0))
  )
    return true;
  if (attempts.length > 0 || !isNativeOperand(left) || !isNativeOperand(right)) return false;
  return (
    isComparison(name) ||
    left.tagged ||
    right.tagged ||
    (left.kind === right.kind && (left.kind === "number" || left.kind === "bigint"))
  );
}

export function decideBinary(question: BinaryQuestion): Decision {
  const { name, inPlace, left, right } = question;
  const isEquality = name === "eq" || name === "ne";
  const isNullish = ({ kind }: Member): boolean => kind === "nullish";
  if (isEquality && (left.members.every(isNullish) || right.members.every(isNullish)))
    return NATIVE;
  const pairs = left.members.flatMap((leftMember) =>
    right.members.map((rightMember): Pair => {
      const skipped = isEquality && (isNullish(leftMember) || isNullish(rightMember));
      const attempts = skipped
        ? []
        : attemptsFor(name, inPlace, leftMember, rightMember, question.contextual);
      return {
        left: leftMember,
        right: rightMember,
        attempts,
        taken: attempts.filter(({ overload }) => overload),
      };
    }),
  );
  for (const { call, method } of pairs.flatMap(({ attempts }) => attempts)) {
    const problem = shapeProblem(call.method, method);
    if (problem) return failed(problem);
  }
  const entry: MethodName = inPlace ? `i${name as BinaryName}` : name;
  if (left.members[0]?.kind === "any") return dispatched(entry);
  if (right.members[0]?.kind === "any")
    return dispatched(entry, pairs.length === 1 ? pairs[0].taken.map(({ call }) => call) : []);
  if (pairs.every((pair) => isNativePair(name, pair))) return NATIVE;

  // When every method declines, `==` falls back to identity.
  const refused = pairs.find(
    (pair) =>
      pair.taken.length === 0 &&
      !isNativePair(name, pair) &&
      !(isEquality && !pair.attempts.some(isUnsafe)),
  );
  if (refused) {
    const operand =
      refused.left.kind === "object" && (refused.left.tagged || !refused.right.tagged) ? 0 : 1;
    const missing = { method: operand === 0 ? name : reflectionOf(name), operand };
    const types =
      pairs.length === 1 ? [left.text, right.text] : [refused.left.text, refused.right.text];
    return failed(
      wrongOperands(
        question.token,
        types,
        name === "ne" ? "eq" : name,
        reflectionOf(name === "ne" ? "eq" : name),
        missing,
      ),
    );
  }

  // Without strictNullChecks either side of `==` may be null, which only the dispatcher allows for.
  const mayBeNull = isEquality && !question.strictNullChecks;
  const answers = pairs.map(({ taken }) => taken[0]);
  const isCertain = answers.every(
    (answer) =>
      answer && isFinal(answer) && (!answer.call.negated || answer.overload?.returns === "boolean"),
  );
  if (isCertain && !mayBeNull && isOneCall(answers))
    return { kind: "direct", call: answers[0].call };
  return decideDispatch(question, entry, pairs);
}

function decideDispatch(
  { name, token, inPlace }: BinaryQuestion,
  entry: MethodName,
  pairs: readonly Pair[],
): Decision {
  const isInPlace = ({ call }: Attempt): boolean => inPlace && call.method === entry;
  const usesInPlace = pairs.some(({ taken }) => taken.some(isInPlace));
  const unsafe = pairs
    .flatMap(({ attempts }) => attempts)
    .find((each) => isUnsafe(each) && (usesInPlace || !isInPlace(each)));
  const [{ taken }] = pairs;
  const sameCalls =
    pairs.every((pair) => pair.taken.length === taken.length) &&
    taken.every((_, step) => isOneCall(pairs.map((pair) => pair.taken[step])));
  // A call to an optional method would not compile.
  const calls =
    sameCalls && !pairs.some((pair) => pair.taken.some(({ method }) => method.optional))
      ? taken.map(({ call }) => call)
      : [];
  if (!unsafe) return dispatched(usesInPlace ? entry : name, calls);
  if (calls.length === 1) return { kind: "dispatch", entry: name, calls, alone: true };
  return failed(
    ambiguousUnion(token, unsafe.receiver.text, unsafe.call.method, unsafe.argument.text),
  );
}
