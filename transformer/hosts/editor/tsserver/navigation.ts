import type ts from "typescript";
import {
  callersOf,
  type MethodPlace,
  methodAt,
  methodsOf,
  operatorAt,
} from "../shared/operator-sites.js";
import { toTextSpan } from "../shared/positions.js";
import type { Analysis } from "./editor-session.js";
import type { Features } from "./feature.js";

function definitionOf(
  { typescript: { ScriptElementKind } }: Analysis,
  method: MethodPlace,
): ts.DefinitionInfo {
  return {
    fileName: method.fileName,
    textSpan: toTextSpan(method),
    contextSpan: toTextSpan(method.whole),
    kind: ScriptElementKind.memberFunctionElement,
    name: method.key,
    containerKind: ScriptElementKind.unknown,
    containerName: method.owner,
  };
}

function definitions(
  analysis: Analysis,
  fileName: string,
  position: number,
): ts.DefinitionInfoAndBoundSpan | undefined {
  const { service, positions } = analysis;
  const operator = operatorAt(analysis, fileName, position);
  if (operator)
    return {
      textSpan: toTextSpan(operator.site.at),
      definitions: methodsOf(analysis, operator).map(({ place }) => definitionOf(analysis, place)),
    };
  const found = service.getDefinitionAndBoundSpan(fileName, positions.token(fileName, position));
  if (!found || !positions.isWritten(fileName, found.textSpan.start)) return undefined;
  return {
    textSpan: positions.span(fileName, found.textSpan),
    definitions: positions.definitions(found.definitions ?? []),
  };
}

function references(
  analysis: Analysis,
  fileName: string,
  position: number,
): ts.ReferencedSymbol[] | undefined {
  const { service, positions } = analysis;
  const found = operatorAt(analysis, fileName, position)
    ? undefined
    : service.findReferences(fileName, positions.token(fileName, position));
  const groups = found?.flatMap((group) => {
    const places = positions.places(group.references);
    // If the editor cannot show the definition, the first use stands in for it.
    const [definition = places[0] && { ...group.definition, ...places[0] }] = positions.definitions(
      [group.definition],
    );
    return definition ? { definition, references: places } : [];
  });
  const method = methodAt(analysis, fileName, position);
  const callers = (method ? callersOf(analysis, method) : []).map((caller) => ({
    fileName: caller.fileName,
    textSpan: toTextSpan(caller),
    isWriteAccess: false,
  }));
  if (!method || callers.length === 0) return groups;
  const definition = definitionOf(analysis, method);
  const own = groups?.length ? [] : [{ ...definition, isWriteAccess: true, isDefinition: true }];
  return [
    ...(groups ?? []),
    {
      definition: { ...definition, displayParts: [{ kind: "text", text: definition.name }] },
      references: [...own, ...callers],
    },
  ];
}

function movedItem({ positions }: Analysis, item: ts.CallHierarchyItem): ts.CallHierarchyItem {
  return {
    ...item,
    span: positions.span(item.file, item.span),
    selectionSpan: positions.span(item.file, item.selectionSpan),
  };
}

function writtenSpans(
  { positions }: Analysis,
  fileName: string,
  spans: readonly ts.TextSpan[],
): ts.TextSpan[] {
  return spans
    .filter(({ start, length }) => positions.isWritten(fileName, start + length - 1))
    .map((span) => positions.span(fileName, span));
}

export const NAVIGATION: Features = {
  getDefinitionAndBoundSpan: definitions,
  getDefinitionAtPosition: (analysis, fileName, position) =>
    definitions(analysis, fileName, position)?.definitions,

  getTypeDefinitionAtPosition: ({ service, positions }, fileName, position) =>
    positions.definitions(
      service.getTypeDefinitionAtPosition(fileName, positions.token(fileName, position)) ?? [],
    ),

  getDocumentHighlights: ({ service, positions }, fileName, position, filesToSearch) =>
    service
      .getDocumentHighlights(fileName, positions.token(fileName, position), filesToSearch)
      ?.map(({ fileName: name, highlightSpans }) => ({
        fileName: name,
        highlightSpans: positions.places(
          highlightSpans.map((span) => ({ ...span, fileName: name })),
        ),
      })),

  getRenameInfo({ stock, service, positions }, fileName, position, ...rest) {
    const info = service.getRenameInfo(fileName, positions.token(fileName, position), ...rest);
    if (!info.canRename) return info;
    const triggerSpan = positions.span(fileName, info.triggerSpan);
    const isHere =
      positions.isWritten(fileName, info.triggerSpan.start) &&
      triggerSpan.start <= position &&
      position <= triggerSpan.start + triggerSpan.length;
    return isHere ? { ...info, triggerSpan } : stock.getRenameInfo(fileName, position, ...rest);
  },

  prepareCallHierarchy(analysis, fileName, position) {
    const found = analysis.service.prepareCallHierarchy(
      fileName,
      analysis.positions.token(fileName, position),
    );
    return Array.isArray(found)
      ? found.map((item) => movedItem(analysis, item))
      : found && movedItem(analysis, found);
  },

  provideCallHierarchyOutgoingCalls: (analysis, fileName, position) =>
    analysis.service
      .provideCallHierarchyOutgoingCalls(fileName, analysis.positions.token(fileName, position))
      .map(({ to, fromSpans }) => ({
        to: movedItem(analysis, to),
        fromSpans: writtenSpans(analysis, fileName, fromSpans),
      }))
      .filter(({ fromSpans }) => fromSpans.length > 0),
};

/** These search every file, so every file must be up to date. */
export const SEARCHES: Features = {
  findReferences: references,
  getReferencesAtPosition: (analysis, fileName, position) =>
    references(analysis, fileName, position)?.flatMap((group) => group.references),

  getImplementationAtPosition({ service, positions }, fileName, position) {
    const found = service.getImplementationAtPosition(
      fileName,
      positions.token(fileName, position),
    );
    return found && positions.places(found);
  },

  findRenameLocations(
    { service, positions },
    fileName,
    position,
    inStrings,
    inComments,
    preferences,
  ) {
    const found = service.findRenameLocations(
      fileName,
      positions.token(fileName, position),
      inStrings,
      inComments,
      preferences,
    );
    return found && positions.places(found);
  },

  provideCallHierarchyIncomingCalls: (analysis, fileName, position) =>
    analysis.service
      .provideCallHierarchyIncomingCalls(fileName, analysis.positions.token(fileName, position))
      .map(({ from, fromSpans }) => ({
        from: movedItem(analysis, from),
        fromSpans: writtenSpans(analysis, from.file, fromSpans),
      }))
      .filter(({ fromSpans }) => fromSpans.length > 0),
};
