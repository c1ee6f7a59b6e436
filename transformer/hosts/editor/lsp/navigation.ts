import type {
  CallHierarchyIncomingCall,
  CallHierarchyItem,
  CallHierarchyOutgoingCall,
  DocumentHighlight,
  Location,
  LocationLink,
  Range,
} from "vscode-languageserver-types";
import { callersOf, methodAt, methodsOf, operatorAt } from "../shared/operator-sites.js";
import type { FileRequest, Handler } from "./file-request.js";
import type { DocumentParams } from "./protocol.js";

export function locationToOriginal(request: FileRequest, { uri, range }: Location): Location {
  return { uri, range: request.toOriginal(range, request.nameOf(uri)) };
}

function askAtToken<Result>(
  request: FileRequest,
  params: DocumentParams,
  method: string,
): Promise<Result | null> {
  return request.servers.lowered(method, {
    ...params,
    position: request.lower(params.position, "token"),
  });
}

function linkToOriginal(request: FileRequest, link: LocationLink): LocationLink[] {
  const { originSelectionRange: origin, targetUri, targetRange, targetSelectionRange } = link;
  const target = request.nameOf(targetUri);
  if ((origin && !request.isWritten(origin)) || !request.isWritten(targetSelectionRange, target))
    return [];
  return [
    {
      originSelectionRange: origin && request.toOriginal(origin),
      targetUri,
      targetRange: request.toOriginal(targetRange, target),
      targetSelectionRange: request.toOriginal(targetSelectionRange, target),
    },
  ];
}

/** The places that the lowered server finds in the user's own text. */
export const locations: Handler<DocumentParams> = async (request, params, method) => {
  const found = await askAtToken<Location | (Location | LocationLink)[]>(request, params, method);
  return [found ?? []].flat().flatMap((each): (Location | LocationLink)[] => {
    if ("targetUri" in each) return linkToOriginal(request, each);
    return request.isWritten(each.range, request.nameOf(each.uri))
      ? [locationToOriginal(request, each)]
      : [];
  });
};

export const definition: Handler<DocumentParams> = async (request, params, method) => {
  const operator = operatorAt(request, request.fileName, request.offsetOf(params.position));
  return operator
    ? methodsOf(request, operator).map(({ place }) => request.locationOf(place))
    : locations(request, params, method);
};

export const references: Handler<
  DocumentParams & { context?: { includeDeclaration?: boolean } }
> = async (request, params, method) => {
  const offset = request.offsetOf(params.position);
  const isOperator = operatorAt(request, request.fileName, offset) !== undefined;
  const found = isOperator ? [] : ((await locations(request, params, method)) as Location[]);
  const called = methodAt(request, request.fileName, offset);
  if (!called) return found;
  const own = found.length === 0 && params.context?.includeDeclaration ? [called] : [];
  return [
    ...found,
    ...[...own, ...callersOf(request, called)].map((place) => request.locationOf(place)),
  ];
};

export const documentHighlight: Handler<DocumentParams> = async (request, params, method) =>
  ((await askAtToken<DocumentHighlight[]>(request, params, method)) ?? [])
    .filter(({ range }) => request.isWritten(range))
    .map((highlight) => ({ ...highlight, range: request.toOriginal(highlight.range) }));

export const prepareRename: Handler<DocumentParams> = async (request, params, method) => {
  if (operatorAt(request, request.fileName, request.offsetOf(params.position))) return null;
  const found = await askAtToken<Range | { range: Range }>(request, params, method);
  const range = found && ("range" in found ? found.range : found);
  if (!range || !request.isWritten(range)) return null;
  return "range" in found
    ? { ...found, range: request.toOriginal(range) }
    : request.toOriginal(range);
};

function itemToOriginal(request: FileRequest, item: CallHierarchyItem): CallHierarchyItem {
  const fileName = request.nameOf(item.uri);
  return {
    ...item,
    range: request.toOriginal(item.range, fileName),
    selectionRange: request.toOriginal(item.selectionRange, fileName),
  };
}

export const prepareCallHierarchy: Handler<DocumentParams> = async (request, params, method) =>
  (await askAtToken<CallHierarchyItem[]>(request, params, method))?.map((item) =>
    itemToOriginal(request, item),
  ) ?? null;

export const calls: Handler<{ item: CallHierarchyItem }> = async (request, { item }, method) => {
  const lowered = ({ start, end }: Range): Range => ({
    start: request.lower(start, "token"),
    end: request.lower(end, "caret"),
  });
  const found = await request.servers.lowered<
    (CallHierarchyIncomingCall | CallHierarchyOutgoingCall)[] | null
  >(method, {
    item: { ...item, range: lowered(item.range), selectionRange: lowered(item.selectionRange) },
  });
  return (found ?? []).flatMap((call) => {
    const caller = "from" in call ? request.nameOf(call.from.uri) : request.fileName;
    const endsInWritten = ({ end }: Range): boolean =>
      request.isWritten({ start: { ...end, character: end.character - 1 }, end }, caller);
    const fromRanges = call.fromRanges
      .filter(endsInWritten)
      .map((range) => request.toOriginal(range, caller));
    if (fromRanges.length === 0) return [];
    return "from" in call
      ? { from: itemToOriginal(request, call.from), fromRanges }
      : { to: itemToOriginal(request, call.to), fromRanges };
  });
};
