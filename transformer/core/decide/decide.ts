import { UNARY } from "../../../runtime/protocol/operators.js";
import { cannotLower, identityOfValues, missingMethod } from "../diagnostics.js";
import type { Site, SiteOf } from "../sites/site.js";
import type { OperandType } from "../types.js";
import { decideBinary, isNativeOperand } from "./decide-binary.js";
import { decideContains, decideItem } from "./decide-item.js";
import { type Decision, direct, dispatched, failed, NATIVE } from "./decision.js";
import { shapeProblem } from "./shape.js";

export interface DecisionContext {
  readonly text: string;
  readonly strictNullChecks: boolean;
  one(): OperandType;
}

/** The operands that can make a site overloaded. The others are looked at only if one of these is tagged. */
export function subjectsOf(site: Site): readonly number[] {
  return site.kind === "binary" || site.kind === "assign"
    ? [0, 1]
    : site.kind === "contains"
      ? [1]
      : [0];
}

/** Whether a part of the site may hand control away, which rules out wrapping it in a function. */
export function suspends(text: string): boolean {
  return /\b(?:await|yield)\b/.test(text);
}

/** Decides a site that has a tagged subject, or that defines a method. */
export function decide(
  site: Site,
  types: readonly OperandType[],
  context: DecisionContext,
): Decision {
  const [first, second] = types;
  switch (site.kind) {
    case "unary":
      return decideUnary(site, first);
    case "binary":
    case "assign":
    case "update":
      return decideBinary({
        name: site.name,
        token: context.text.slice(site.at.start, site.at.end),
        inPlace: site.kind === "assign",
        left: first,
        right: second ?? context.one(),
        contextual: site.operands[1]?.form === "contextual",
        strictNullChecks: context.strictNullChecks,
      });
    case "contains":
      return decideContains(site, first, second);
    case "test":
      return second && second.text !== "BooleanConstructor" ? NATIVE : decideTruth(first);
    case "or":
    case "and":
      return decideTruth(first);
    case "logical-assign": {
      const decision = decideTruth(first);
      const { object, key } = site.target;
      const needsTemporary =
        site.operands[0].site !== undefined ||
        [object, key].some((part) => part && !["name", "this", "literal"].includes(part.form));
      const hasNoRoom =
        decision !== NATIVE &&
        needsTemporary &&
        site.use !== "statement" &&
        suspends(context.text.slice(site.start, site.end));
      return hasNoRoom
        ? failed(
            cannotLower(
              `'${site.token}' on a computed target inside a larger expression with await or yield`,
            ),
          )
        : decision;
    }
    case "identity": {
      const comparesValues = ({ members }: OperandType): boolean =>
        members.some((member) => member.method("eq"));
      return comparesValues(first) && types.slice(1).some(comparesValues)
        ? failed(identityOfValues(site.token, first.text))
        : NATIVE;
    }
    case "definition": {
      const problem = first.members.some(({ kind }) => kind === "any")
        ? undefined
        : shapeProblem(site.name, first.asMethod());
      return problem ? failed(problem) : NATIVE;
    }
    default:
      return decideItem(site, first, second);
  }
}

function decideUnary({ name }: SiteOf<"unary">, { members }: OperandType): Decision {
  const methods = members.map((member) => member.method(name));
  const refused = members.find((member, index) => !methods[index] && !isNativeOperand(member));
  if (refused) return failed(missingMethod(UNARY[name], refused.text, name, 0));
  const problem = methods.map((method) => method && shapeProblem(name, method)).find(Boolean);
  if (problem) return failed(problem);
  if (!methods.some(Boolean)) return NATIVE;
  if (!methods.every((method) => method && !method.optional)) return dispatched(name);
  const isCertain = methods.every((method) =>
    method?.overloads.every(({ declines }) => declines === "never"),
  );
  return isCertain ? direct(name) : dispatched(name, [{ method: name, side: "left" }]);
}

function decideTruth({ members }: OperandType): Decision {
  const methods = members
    .filter(({ kind }) => kind !== "nullish")
    .map((member) => member.method("bool"));
  if (!methods.some(Boolean)) return NATIVE;
  const problem = methods.map((method) => method && shapeProblem("bool", method)).find(Boolean);
  if (problem) return failed(problem);
  return methods.every(
    (method) => method && !method.optional && method.overloads[0].returns === "boolean",
  )
    ? direct("bool")
    : dispatched("bool");
}
