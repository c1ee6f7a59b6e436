import { UNARY } from "../../../runtime/protocol/operators.js";
import { cannotLower, identityOfValues, missingMethod } from "../diagnostics.js";
import type { Site } from "../sites/site.js";
import { suspends } from "../sites/syntax.js";
import { decideBinary, isNativeOperand } from "./decide-binary.js";
import { decideContains, decideItem, decideUntypedItem } from "./decide-item.js";
import { decideArgument, decideReturned, decideTruth } from "./decide-truth.js";
import { type Decision, direct, dispatched, failed, NATIVE, untyped } from "./decision.js";
import { withoutHelperTypes } from "./helper-types.js";
import { hasEqualTwins, isAny, type Question, type QuestionOf } from "./question.js";
import { unreadyOperand } from "./refusals.js";
import { shapeProblem } from "./shape.js";

/** The operands that can make a site overloaded. The others are looked at only if one of these is of interest. */
export function subjectsOf(site: Site): readonly number[] {
  switch (site.kind) {
    case "binary":
    case "assign":
      return [0, 1];
    case "identity":
      return site.operands[0].form === "literal" ? [1] : [0];
    case "contains":
      return [1];
    case "hoisted":
      return [];
    default:
      return site.kind === "doubt" && site.doubt === "wide-shift" ? [1] : [0];
  }
}

/** Decides a site that has a tagged subject, or that defines a method. */
export function decide(question: Question): Decision {
  const { site, types } = question;
  const [first, second] = types;
  const as = <Kind extends Site["kind"]>(): QuestionOf<Kind> => question as QuestionOf<Kind>;
  switch (site.kind) {
    case "unary":
      return decideUnary(as());
    case "binary":
    case "assign":
    case "update":
      return decideBinary(as());
    case "contains":
      return decideContains(as());
    case "test":
      return second && second.text !== "BooleanConstructor" ? NATIVE : decideTruth(first);
    case "or":
    case "and":
      return decideTruth(first);
    case "returned":
      return decideReturned(as());
    case "argument":
      return decideArgument(as());
    case "logical-assign":
      return decideLogicalAssignment(as());
    case "identity": {
      const comparesValues = types.map(({ members }) => members.some(hasEqualTwins));
      return comparesValues[0] && comparesValues.includes(true, 1)
        ? failed(identityOfValues(site.token, question.nameOf(0)))
        : NATIVE;
    }
    case "definition": {
      const problem = isAny(first) ? undefined : shapeProblem(site.name, first.asMethod());
      return problem ? failed(problem) : NATIVE;
    }
    case "getitem":
    case "setitem":
    case "delitem":
    case "item-target":
      return decideItem(as());
    default:
      return NATIVE;
  }
}

/** Decides a site whose subject is `any`, but may hold what an overloaded operator returned. */
export function decideInherited(question: Question): Decision {
  const decision = onUntypedResult(question);
  return decision.kind === "dispatch" ? { ...decision, inherited: true } : decision;
}

function onUntypedResult(question: Question): Decision {
  const { site, types } = question;
  const isAll = (kind: string): boolean =>
    types.some(
      ({ members }) => members.length > 0 && members.every((member) => member.kind === kind),
    );
  switch (site.kind) {
    case "unary":
    case "update":
      return untyped(site.name);
    case "binary":
    case "assign":
      if (isAll("nullish") || (site.name === "add" && isAll("string"))) return NATIVE;
      return untyped(site.kind === "assign" ? `i${site.name}` : site.name);
    case "argument":
      return decideArgument(question as QuestionOf<"argument">, true);
    case "getitem":
    case "setitem":
    case "delitem":
    case "item-target":
      // A written name is a property.
      return site.operands[1].form === "literal" && types[1].members[0]?.kind === "string"
        ? NATIVE
        : decideUntypedItem(site);
    default:
      return decide(question);
  }
}

function decideUnary(question: QuestionOf<"unary">): Decision {
  const { name } = question.site;
  const [{ members }] = question.types;
  const methods = members.map((member) => member.method(name));
  const refused = members.find((member, index) => !methods[index] && !isNativeOperand(member));
  if (refused)
    return failed(
      unreadyOperand(question, [refused]) ??
        missingMethod(UNARY[name], question.nameOf(0, refused), name, 0),
    );
  const problem = methods.map((method) => method && shapeProblem(name, method)).find(Boolean);
  if (problem) return failed(problem);
  if (!methods.some(Boolean)) return NATIVE;
  if (!methods.every((method) => method && !method.optional))
    return withoutHelperTypes(dispatched(name), question.types, []);
  const isCertain = methods.every((method) =>
    method?.overloads.every(({ declines }) => declines === "never"),
  );
  return isCertain ? direct(name) : dispatched(name, [{ method: name, side: "left" }]);
}

function decideLogicalAssignment(question: QuestionOf<"logical-assign">): Decision {
  const { site } = question;
  const decision = decideTruth(question.types[0]);
  const { object, key } = site.target;
  const needsTemporary =
    site.operands[0].site !== undefined ||
    [object, key].some((part) => part && !["name", "this", "literal"].includes(part.form));
  const hasNoRoom =
    decision !== NATIVE &&
    needsTemporary &&
    site.use !== "statement" &&
    suspends(question.textOf(site));
  return hasNoRoom
    ? failed(
        cannotLower(
          `'${site.token}' on a computed target inside a larger expression with await or yield`,
        ),
      )
    : decision;
}
