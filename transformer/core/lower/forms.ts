import type { Decision } from "../decide/decision.js";
import { CODES, type Problem } from "../diagnostics.js";
import type { Site } from "../sites/site.js";
import type { ModuleStyle } from "../sites/source-info.js";
import { compoundForm, logicalAssignmentForm } from "./assignment-forms.js";
import type { FileScope } from "./form-context.js";
import { guessForm } from "./guess-form.js";
import { delitemForm, getitemForm, itemOf, setitemForm } from "./item-forms.js";
import { binaryForm, containsForm, originalsForm, receiverForm } from "./operator-forms.js";
import { marked, type Part } from "./parts.js";
import { andForm, orForm, predicateForm, testForm } from "./truth-forms.js";

/** The site as it was written, with its operands marked. */
export function nativeForm(site: Site): Part[] {
  const parts: Part[] = [];
  let from = site.start;
  for (const [index, operand] of site.operands.entries()) {
    // A callee, or the name of a class, lies outside its site.
    if (operand.start < from) continue;
    parts.push(
      { source: { start: from, end: operand.start } },
      marked(site, index, [{ source: operand }]),
    );
    from = operand.end;
  }
  parts.push({ source: { start: from, end: site.end } });
  return parts;
}

/** An error here is only a warning sign: the text runs as it was written. */
function neverThrows({ kind }: Site): boolean {
  return kind === "identity" || kind === "definition" || kind === "loose-key" || kind === "doubt";
}

/** Whether a site with this error keeps its own text, behind the throw, instead of being taken apart. */
export function staysWritten(site: Site, { code }: Problem, style: ModuleStyle): boolean {
  return (
    !neverThrows(site) &&
    (code === CODES.chainTooLong || style === "script" || site.operands[0].isSuper)
  );
}

/** `tsc` emits in spite of errors, so the output throws where the error is. Its type is `any`, which stops a cascade. */
function errorForm(scope: FileScope, site: Site, problem: Problem): Part[] | undefined {
  if (neverThrows(site)) return undefined;
  const message = JSON.stringify(problem.message).replace(/[\u2028\u2029]/g, " ");
  const refusal =
    scope.source.style === "script"
      ? `(() => { throw new TypeError(${message}); })(`
      : scope.helper(`refuse(${message}`);
  if (staysWritten(site, problem, scope.source.style)) {
    const thrown =
      scope.source.style === "script" && !scope.isJavaScript
        ? `(${refusal}) as any)`
        : `${refusal})`;
    if (site.kind === "item-target") return [`[${thrown}, `, ...nativeForm(site), "][0].value"];
    const isStatement = "use" in site && site.use === "statement" && site.kind !== "delitem";
    return isStatement
      ? [`{ ${thrown}; `, ...nativeForm(site), " }"]
      : [`(${thrown} || (`, ...nativeForm(site), "))"];
  }
  const operands = site.operands.flatMap((operand, index) =>
    operand.start < site.start ? [] : [", ", ...scope.operand(site, index).parts],
  );
  const rest = site.kind === "and" ? [", ", { source: site.rest }] : [];
  const ending =
    site.kind === "item-target"
      ? ".value"
      : "use" in site && site.use === "statement" && site.kind !== "delitem"
        ? ";"
        : "";
  return [refusal, ...operands, ...rest, `)${ending}`];
}

/** The replacement of a site, or nothing if it stays as written. */
export function formOf(scope: FileScope, site: Site, decision: Decision): Part[] | undefined {
  if (decision.kind === "native") return undefined;
  if (decision.kind === "guess") return guessForm(scope, site);
  if (decision.kind === "error") return errorForm(scope, site, decision.problem);
  if (decision.kind === "install")
    return [`(${scope.installation()}, `, ...scope.operand(site, 0).parts, ")"];
  if (decision.kind === "predicate") return predicateForm(scope, site, decision.asks);
  if (decision.kind === "originals") return originalsForm(scope, site, decision.narrows);
  switch (site.kind) {
    case "unary":
      return receiverForm(scope, decision, [scope.operand(site, 0)]);
    case "binary":
      return binaryForm(scope, decision, scope.operand(site, 0), scope.operand(site, 1));
    case "contains":
      return containsForm(scope, site, decision);
    case "assign":
    case "update":
      return compoundForm(scope, site, decision);
    case "logical-assign":
      return logicalAssignmentForm(scope, site);
    case "test":
    case "returned":
    case "argument":
      return testForm(scope, site, decision);
    case "or":
      return orForm(scope, site);
    case "and":
      return andForm(scope, site, decision);
    case "getitem":
      return getitemForm(scope, site, decision);
    case "setitem":
      return setitemForm(scope, site, decision);
    case "delitem":
      return delitemForm(scope, site, decision);
    case "item-target":
      return [...itemOf(scope, site).parts, ".value"];
    default:
      return undefined;
  }
}
