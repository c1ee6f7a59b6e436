// The forms of `a[k]`.
import type { SiteOf } from "../sites/site.js";
import type { FileScope } from "./file-scope.js";
import { type Overloaded, receiverForm } from "./operator-forms.js";
import { type Expression, type Part, temporary } from "./parts.js";
import { withOperands, withTemporaries } from "./temporaries.js";

/** Unlike an operator, an index continues an optional chain. */
function containerOf(scope: FileScope, site: SiteOf<"getitem" | "delitem">): Expression {
  const container = scope.operand(site, 0);
  return site.inChain ? { ...container, isReceiver: true, inseparable: true } : container;
}

function keyedCall(
  scope: FileScope,
  site: SiteOf<"getitem" | "delitem">,
  decision: Overloaded,
): Part[] {
  return receiverForm(
    scope,
    decision,
    [containerOf(scope, site), scope.operand(site, 1)],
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
  const call = keyedCall(scope, site, decision);
  return site.use === "value" ? ["(", ...call, ", true)"] : call;
}

/** Where its value is used, `a[k] = v` is `v`, whatever the method returns. */
export function setitemForm(
  scope: FileScope,
  site: SiteOf<"setitem">,
  decision: Overloaded,
): Part[] {
  const operands = site.operands.map((_, index) => scope.operand(site, index));
  if (site.use !== "value")
    return withTemporaries(scope, site.use, [], receiverForm(scope, decision, operands));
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
    ...receiverForm(scope, decision, names),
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
    parts: [scope.helper(`${helper}(`), ...container.parts, ", ", ...key.parts, ")"],
    isReceiver: true,
    stability: "none",
    suspends: container.suspends || key.suspends,
  };
}
