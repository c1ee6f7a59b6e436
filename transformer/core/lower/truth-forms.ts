// The forms of truthiness. Each tests a value once, and narrows it as the native test would.
import type { Site, SiteOf } from "../sites/site.js";
import type { FileScope } from "./form-context.js";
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
export function testForm(
  scope: FileScope,
  site: SiteOf<"test" | "returned" | "argument">,
  decision: Overloaded,
): Part[] {
  const value = scope.operand(site, 0);
  // A saved condition and an assertion narrow through `&&` and assignment, and not through `?.`.
  const [operand] = site.operands;
  const isSaved =
    site.kind === "argument"
      ? !operand.site
      : site.kind === "test" && site.isSaved && operand.isPath;
  if (isSaved && decision.kind === "direct" && !scope.traces && value.stability !== "none")
    return [
      "(",
      ...value.parts,
      " && ",
      ...scope.call({ ...value, parts: copyOf(scope.text, site) }, "bool", []),
      ")",
    ];
  if (decision.kind !== "direct" || scope.traces || (isSaved && scope.source.style !== "script"))
    return ["(", ...heldTest(scope, value), ")"];
  return scope.call(
    { ...value, isReceiver: value.isReceiver || operand.isReceiver },
    "bool",
    [],
    true,
  );
}

/** some(isSet)  →  some(predicate(isSet)) */
export function predicateForm(scope: FileScope, site: Site, asks: "result" | "argument"): Part[] {
  return [
    scope.helper(asks === "result" ? "predicate(" : "truthOf("),
    ...scope.operand(site, 0).parts,
    ")",
  ];
}

/** a || b  →  truthy(a) || b */
export function orForm(scope: FileScope, site: SiteOf<"or">): Part[] {
  return [scope.helper("truthy("), ...scope.operand(site, 0).parts, ")"];
}

/** a && b && c  →  a && (test of a ? b && c : a), which keeps what `a` narrows, for the rest of the chain and beyond. */
export function andForm(scope: FileScope, site: SiteOf<"and">, decision: Overloaded): Part[] {
  const [operand] = site.operands;
  const value = scope.operand(site, 0);
  const rest = { source: site.rest };
  if (!operand.isPath || scope.holdsOverloadedIndex(operand))
    return [scope.helper("unwrap("), scope.helper("falsy("), ...value.parts, ") || ", rest, ")"];
  const again = copyOf(scope.text, operand);
  if (decision.kind === "direct" && value.stability !== "none") {
    return [
      "(",
      ...value.parts,
      " && (",
      ...scope.call({ ...value, parts: again }, "bool", []),
      " ? ",
      rest,
      " : ",
      ...again,
      "))",
    ];
  }
  return [
    `((${scope.helper("held.value")} = `,
    ...value.parts,
    `) && (${scope.helper("test()")} ? `,
    rest,
    " : ",
    ...heldValue(scope, again),
    "))",
  ];
}
