// The forms of `a[k]`.
import type { Decision } from "../decide/decision.js";
import type { SiteOf } from "../sites/site.js";
import type { FileScope } from "./form-context.js";
import { type Overloaded, receiverForm } from "./operator-forms.js";
import { copyOf, type Expression, type Part, temporary } from "./parts.js";
import { withOperands, withTemporaries } from "./temporaries.js";

function isUntyped(decision: Decision): boolean {
  return decision.kind === "dispatch" && decision.typed === "any";
}

/** The helpers run in strict mode. A file that may not hands them its own write, for a container that is not tagged. */
function ownWrite(scope: FileScope, decision: Decision, write: string): Expression[] {
  return scope.mayBeSloppy && isUntyped(decision) ? [temporary(write)] : [];
}

const ASSIGN = "(o, k, v) => o[k] = v";
const DELETE = "(o, k) => delete o[k]";

/** Unlike an operator, an index continues an optional chain. */
function containerOf(
  scope: FileScope,
  site: SiteOf<"getitem" | "delitem">,
  decision: Overloaded,
): Expression {
  const container = scope.operand(site, 0);
  if (!site.inChain) return container;
  // a?.b[k]  →  optional(a?.b ?? a?.b[0])?.…, where the native index throws if it is `b` that is missing.
  const [operand] = site.operands;
  const mustThrow = isUntyped(decision) && !site.optional && operand.isPath;
  const parts = mustThrow
    ? [...container.parts, " ?? ", ...copyOf(scope.text, operand), "[0]"]
    : container.parts;
  return { ...container, parts, isReceiver: true, inseparable: true };
}

function keyedCall(
  scope: FileScope,
  site: SiteOf<"getitem" | "delitem">,
  decision: Overloaded,
  more: readonly Expression[] = [],
): Part[] {
  return receiverForm(
    scope,
    decision,
    [containerOf(scope, site, decision), scope.operand(site, 1), ...more],
    site.optional,
  );
}

export function getitemForm(
  scope: FileScope,
  site: SiteOf<"getitem">,
  decision: Overloaded,
): Part[] {
  const call = keyedCall(scope, site, decision);
  return site.underNew ? ["(", ...call, ")"] : call;
}

export function delitemForm(
  scope: FileScope,
  site: SiteOf<"delitem">,
  decision: Overloaded,
): Part[] {
  const call = keyedCall(scope, site, decision, ownWrite(scope, decision, DELETE));
  if (site.use !== "value") return call;
  return isUntyped(decision) ? ["(", ...call, " !== false)"] : ["(", ...call, ", true)"];
}

/** Where its value is used, `a[k] = v` is `v`, whatever the method returns. */
export function setitemForm(
  scope: FileScope,
  site: SiteOf<"setitem">,
  decision: Overloaded,
): Part[] {
  const operands = site.operands.map((_, index) => scope.operand(site, index));
  const write = ownWrite(scope, decision, ASSIGN);
  if (site.use !== "value")
    return withTemporaries(
      scope,
      site.use,
      [],
      receiverForm(scope, decision, [...operands, ...write]),
    );
  const bindings = ["object", "key", "value"].map((hint, index) => ({
    name: scope.name(hint),
    value: operands[index],
  }));
  // `super` is no value, and `this` needs no temporary.
  const keepsContainer = site.operands[0].form === "this";
  const names = bindings.map(({ name, value }, index) =>
    index === 0 && keepsContainer ? value : temporary(name),
  );
  return withOperands(scope, bindings.slice(keepsContainer ? 1 : 0), [
    ...receiverForm(scope, decision, [...names, ...write]),
    `, ${bindings[2].name}`,
  ]);
}

/** item(a, k), whose `value` can be read, assigned, incremented and destructured into. */
export function itemOf(scope: FileScope, site: SiteOf<"item-target">): Expression {
  const decision = scope.decisionOf(site);
  const typed = decision.kind === "dispatch" ? decision.typed : undefined;
  const helper = typed === "constraints" ? "simpleItem" : typed ? "untyped.item" : "item";
  const [container, key] = [scope.operand(site, 0), scope.operand(site, 1)];
  return {
    parts: [
      scope.helper(`${helper}(`),
      ...container.parts,
      ", ",
      ...key.parts,
      ...ownWrite(scope, decision, ASSIGN).flatMap(({ parts }) => [", ", ...parts]),
      ")",
    ],
    isReceiver: true,
    stability: "none",
    suspends: container.suspends || key.suspends,
  };
}
