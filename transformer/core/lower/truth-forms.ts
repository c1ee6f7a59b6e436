// The forms of truthiness. Each tests a value once, and narrows it as the native test would.
import type { Operand, SiteOf } from "../sites/site.js";
import type { FileScope } from "./file-scope.js";
import type { Overloaded } from "./operator-forms.js";
import { copyOf, type Expression, type Part } from "./parts.js";

/** (held.value = x) && test() */
export function heldTest(scope: FileScope, { parts }: Expression): Part[] {
  return [`(${scope.helper("held.value")} = `, ...parts, `) && ${scope.helper("test()")}`];
}

/** The value that `heldTest` just tested, with the type of `witness`, which is never evaluated. */
export function heldValue(scope: FileScope, witness: readonly Part[]): Part[] {
  return [scope.helper("tested("), scope.helper("typing && "), ...witness, ")"];
}

/** x?.[Symbol.bool](): even a type without `undefined` may hold it, as a record's missing entry does. */
function condition(scope: FileScope, decision: Overloaded, value: Expression, operand: Operand): Part[] {
  if (decision.kind !== "direct" || scope.traces) return ["(", ...heldTest(scope, value), ")"];
  return scope.call({ ...value, isReceiver: value.isReceiver || operand.isReceiver }, "bool", [], true);
}

export function testForm(scope: FileScope, site: SiteOf<"test">, decision: Overloaded): Part[] {
  return condition(scope, decision, scope.operand(site, 0), site.operands[0]);
}

/** a || b  →  truthy(a) || b */
export function orForm(scope: FileScope, site: SiteOf<"or">): Part[] {
  return [scope.helper("truthy("), ...scope.operand(site, 0).parts, ")"];
}

/** a && b && c  →  (test of a ? b && c : a), which keeps what `a` narrows for the rest of the chain. */
export function andForm(scope: FileScope, site: SiteOf<"and">, decision: Overloaded): Part[] {
  const [operand] = site.operands;
  const value = scope.operand(site, 0);
  const rest = { source: site.rest };
  if (!operand.path || scope.holdsOverloadedIndex(operand))
    return [scope.helper("unwrap("), scope.helper("falsy("), ...value.parts, ") || ", rest, ")"];
  const again = copyOf(scope.text, operand);
  if (value.stability !== "none") return ["(", ...condition(scope, decision, value, operand), " ? ", rest, " : ", ...again, ")"];
  return ["(", ...heldTest(scope, value), " ? ", rest, " : ", ...heldValue(scope, again), ")"];
}
