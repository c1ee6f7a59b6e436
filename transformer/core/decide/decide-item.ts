import type { MethodName } from "../../../runtime/protocol/operators.js";
import { ambiguousUnion, cannotLower, missingMethod } from "../diagnostics.js";
import type { Operand, SiteOf } from "../sites/site.js";
import type { Member, OperandType } from "../types.js";
import { type Attempt, attempt, isFinal, isOneCall } from "./attempts.js";
import { type Call, type Decision, dispatched, failed, NATIVE } from "./decision.js";
import { shapeProblem } from "./shape.js";

type ItemSite = SiteOf<"getitem" | "setitem" | "delitem" | "item-target">;

const ITEM_METHODS = ["getitem", "setitem", "delitem"] as const;

/** A missing container is left to TypeScript, which reports it or, after `?.`, skips it. */
function present(type: OperandType): Member[] {
  return type.members.filter(({ kind }) => kind !== "nullish");
}

function attemptsOn(
  call: Call,
  receivers: readonly Member[],
  argument: OperandType,
  operand: Operand,
): (Attempt | undefined)[] {
  return receivers.flatMap((receiver) =>
    argument.members.map((member) =>
      attempt(call, receiver, member, operand.form === "contextual"),
    ),
  );
}

/** The decision for a method that only one operand can have, once it is known to apply. */
function decideCall(
  call: Call,
  token: string,
  attempts: readonly (Attempt | undefined)[],
): Decision {
  const made = attempts.filter((each) => each !== undefined);
  const problem = made.map(({ method }) => shapeProblem(call.method, method)).find(Boolean);
  if (problem) return failed(problem);
  const refused = made.find(({ overload }) => !overload);
  if (refused && made.length < attempts.length)
    return failed(ambiguousUnion(token, refused.receiver.text, call.method, refused.argument.text));
  if (refused)
    return failed(
      missingMethod(
        token,
        refused.receiver.text,
        call.method,
        call.side === "left" ? 0 : 1,
        refused.argument.text,
      ),
    );
  if (
    made.length < attempts.length ||
    !isOneCall(made) ||
    made.some(({ method }) => method.optional)
  )
    return dispatched(call.method);
  return made.every(isFinal) ? { kind: "direct", call } : dispatched(call.method, [call]);
}

export function decideItem(site: ItemSite, container: OperandType, key: OperandType): Decision {
  const receivers = present(container);
  const indexable = receivers.filter((member) => ITEM_METHODS.some((name) => member.method(name)));
  if (indexable.every((member) => key.members.every((each) => member.declares(each))))
    return NATIVE;
  const attemptsAt = (method: MethodName, members: readonly Member[]): (Attempt | undefined)[] =>
    attemptsOn({ method, side: "left" }, members, key, site.operands[1]);
  const isProtocolKey = ITEM_METHODS.some((method) =>
    attemptsAt(method, indexable).some((each) => each?.overload),
  );
  const isProperty =
    key.members.some(({ kind }) => kind === "symbol") ||
    indexable.every((member) => member.hasIndexSignature());
  if (!isProtocolKey && isProperty) return NATIVE;

  const needed: MethodName[] =
    site.kind !== "item-target" ? [site.kind] : site.reads ? ["getitem", "setitem"] : ["setitem"];
  const decisions = needed.map((method) => {
    const lacking = indexable.find((member) => !member.method(method));
    // A class may guard its writes and leave reads to its index signature.
    if (lacking && method === "getitem" && lacking.hasIndexSignature())
      return site.kind === "getitem" ? NATIVE : dispatched(method);
    if (lacking) return failed(missingMethod("[]", lacking.text, method, 0, key.text));
    return decideCall({ method, side: "left" }, "[]", attemptsAt(method, receivers));
  });
  const decision =
    decisions.find(({ kind }) => kind === "error") ?? decisions[decisions.length - 1];
  const needsValue =
    decision.kind === "dispatch" || (decision.kind === "direct" && site.kind === "item-target");
  if (needsValue && site.operands[0].isSuper)
    return failed(
      cannotLower(
        "this index on 'super'",
        "Call super[Symbol.getitem] and super[Symbol.setitem] yourself.",
      ),
    );
  if (decision.kind !== "dispatch" || !("inChain" in site && site.inChain)) return decision;
  return failed(cannotLower("an index in an optional chain that is settled at run time"));
}

export function decideContains(
  site: SiteOf<"contains">,
  item: OperandType,
  container: OperandType,
): Decision {
  const call: Call = { method: "contains", side: "right" };
  const attempts = attemptsOn(call, present(container), item, site.operands[0]);
  // `"name" in value` stays the property test that narrows a union.
  const isPropertyTest =
    site.operands[0].form === "literal" &&
    item.members[0]?.kind === "string" &&
    !attempts.some((each) => each?.overload);
  if (
    isPropertyTest &&
    (container.members.length > 1 ||
      container.members.some((member) => member.declares(item.members[0])))
  )
    return NATIVE;
  if (attempts.some(Boolean)) return decideCall(call, "in", attempts);
  const isKey = item.members.every(({ kind }) => kind !== "object");
  return isKey ? NATIVE : failed(missingMethod("in", container.text, "contains", 1, item.text));
}
