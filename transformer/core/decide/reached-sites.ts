import type ts from "typescript";
import { DERIVED, holdsItself, NUMERIC } from "../flows/holding.js";
import type { ProjectFlows } from "../flows/project-flows.js";
import { findNodes } from "../sites/find-nodes.js";
import type { Site } from "../sites/site.js";
import type { OperandType } from "../types.js";
import { subjectsOf } from "./decide.js";
import { calleeOf, resultsOf, testsUntypedElements } from "./decide-truth.js";
import type { DecidedFile } from "./decided-file.js";
import { isAll, isAny, Question, type QuestionOf } from "./question.js";
import { resultSites } from "./results.js";

/** The sites with a subject whose type hides that it may hold a result, each with whether that is only a guess. */
export function sitesReached(
  file: DecidedFile,
  flows: ProjectFlows,
  sites: readonly Site[],
  withNumbers: boolean,
): Map<Site, boolean> {
  const { context, decisions, answers } = file;
  const { scopes, source } = context;
  const typesOf = (site: Site): readonly OperandType[] => answers.get(site) ?? [];
  const questionOf = (site: Site): QuestionOf<"argument"> =>
    new Question(site, typesOf(site), context) as QuestionOf<"argument">;
  // In `list.filter(Boolean)` it is the list that may hold results.
  const testsElements = (site: Site): boolean =>
    site.kind === "argument" && testsUntypedElements(questionOf(site));
  const isUntyped = (site: Site, type: OperandType): boolean =>
    isAny(type) ||
    (site.kind === "argument" && (resultsOf(type).some(isAny) || testsElements(site)));
  const asks = sites
    .filter(({ kind }) => kind !== "identity" && kind !== "loose-key")
    .flatMap((site) =>
      subjectsOf(site).flatMap((index) => {
        const type = typesOf(site)[index];
        const isNumber = withNumbers && (isAll(type, "number") || isAll(type, "bigint"));
        return type && (isNumber || isUntyped(site, type)) ? { site, index, isNumber } : [];
      }),
    );
  const reached = new Map<Site, boolean>();
  const flow = asks.length > 0 && flows.flowIn(source.fileName, resultSites(decisions));
  if (!flow) return reached;
  const nodes = findNodes(
    scopes.syntax,
    scopes.file,
    asks.map(({ site, index }) => site.operands[index]),
  );
  for (const [at, { site, isNumber }] of asks.entries()) {
    const node = testsElements(site)
      ? (calleeOf(questionOf(site)) as ts.PropertyAccessExpression).expression
      : nodes[at];
    const certainties = flow
      .at(node)
      .filter((holding) => holdsItself(holding) || (site.kind === "argument" && !isNumber))
      .map(({ certainty }) => certainty)
      .filter((certainty) => !isNumber || certainty === NUMERIC);
    if (certainties.length > 0)
      reached.set(site, Math.min(...certainties) > DERIVED && reached.get(site) !== false);
  }
  return reached;
}
