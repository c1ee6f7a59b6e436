import { isComparison } from "../../../runtime/protocol/operators.js";
import type { OperandType } from "../types.js";
import type { Attempt } from "./attempts.js";
import type { Decision } from "./decision.js";

/**
 * A dispatch over unions is typed by conditional types, which TypeScript leaves unresolved for a type parameter.
 * They would then show in messages and declarations, and be assignable to nothing.
 */
export function withoutHelperTypes(
  decision: Decision,
  types: readonly OperandType[],
  attempts: readonly Attempt[],
): Decision {
  if (
    decision.kind !== "dispatch" ||
    decision.calls.length > 0 ||
    types.every(({ generic }) => generic === "no")
  )
    return decision;
  if (
    isComparison(decision.entry) &&
    attempts.every(({ overload }) => overload?.returns === "boolean")
  )
    return { ...decision, typed: "boolean" };
  return {
    ...decision,
    typed: types.some(({ generic }) => generic === "single") ? "any" : "constraints",
  };
}
