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
import type { Handler, Inquiry } from "./file-request.js";
import type { DocumentParams } from "./protocol.js";

export function raiseLocation(inquiry: Inquiry, { uri, range }: Location): Location {
  return { uri, range: inquiry.raise(range, inquiry.nameOf(uri)) };
}

function askAtToken<Result>(
  inquiry: Inquiry,
  params: DocumentParams,
  method: string,
): Promise<Result | null> {
  return inquiry.servers.lowered(method, {
    ...params,
    position: inquiry.lower(params.position, "token"),
  });
}

function raiseLink(inquiry: Inquiry, link: LocationLink): LocationLink[] {
  const { originSelectionRange: origin, targetUri, targetRange, targetSelectionRange } = link;
  const target = inquiry.nameOf(targetUri);
  if ((origin && !inquiry.isWritten(origin)) || !inquiry.isWritten(targetSelectionRange, target))
    return [];
  return [
    {
      originSelectionRange: origin && inquiry.raise(origin),
      targetUri,
      targetRange: inquiry.raise(targetRange, target),
      targetSelectionRange: inquiry.raise(targetSelectionRange, target),
    },
  ];
}

/** The places that the lowered server finds in the user's own text. */
export const locations: Handler<DocumentParams> = async (inquiry, params, method) => {
  const found = await askAtToken<Location | (Location | LocationLink)[]>(inquiry, params, method);
  return [found ?? []].flat().flatMap((each): (Location | LocationLink)[] => {
    if ("targetUri" in each) return raiseLink(inquiry, each);
    return inquiry.isWritten(each.range, inquiry.nameOf(each.uri))
      ? [raiseLocation(inquiry, each)]
      : [];
  });
};

export const definition: Handler<DocumentParams> = async (inquiry, params, method) => {
  const operator = operatorAt(inquiry, inquiry.fileName, inquiry.offsetOf(params.position));
  return operator
    ? methodsOf(inquiry, operator).map(({ place }) => inquiry.locationOf(place))
    : locations(inquiry, params, method);
};

export const references: Handler<
  DocumentParams & { context?: { includeDeclaration?: boolean } }
> = async (inquiry, params, method) => {
  const offset = inquiry.offsetOf(params.position);
  const isOperator = operatorAt(inquiry, inquiry.fileName, offset) !== undefined;
  const found = isOperator ? [] : ((await locations(inquiry, params, method)) as Location[]);
  const called = methodAt(inquiry, inquiry.fileName, offset);
  if (!called) return found;
  const own = found.length === 0 && params.context?.includeDeclaration ? [called] : [];
  return [
    ...found,
    ...[...own, ...callersOf(inquiry, called)].map((place) => inquiry.locationOf(place)),
  ];
};

export const documentHighlight: Handler<DocumentParams> = async (inquiry, params, method) =>
  ((await askAtToken<DocumentHighlight[]>(inquiry, params, method)) ?? [])
    .filter(({ range }) => inquiry.isWritten(range))
    .map((highlight) => ({ ...highlight, range: inquiry.raise(highlight.range) }));

export const prepareRename: Handler<DocumentParams> = async (inquiry, params, method) => {
  if (operatorAt(inquiry, inquiry.fileName, inquiry.offsetOf(params.position))) return null;
  const found = await askAtToken<Range | { range: Range }>(inquiry, params, method);
  const range = found && ("range" in found ? found.range : found);
  if (!range || !inquiry.isWritten(range)) return null;
  return "range" in found ? { ...found, range: inquiry.raise(range) } : inquiry.raise(range);
};

function raiseItem(inquiry: Inquiry, item: CallHierarchyItem): CallHierarchyItem {
  const fileName = inquiry.nameOf(item.uri);
  return {
    ...item,
    range: inquiry.raise(item.range, fileName),
    selectionRange: inquiry.raise(item.selectionRange, fileName),
  };
}

export const prepareCallHierarchy: Handler<DocumentParams> = async (inquiry, params, method) =>
  (await askAtToken<CallHierarchyItem[]>(inquiry, params, method))?.map((item) =>
    raiseItem(inquiry, item),
  ) ?? null;

export const calls: Handler<{ item: CallHierarchyItem }> = async (inquiry, { item }, method) => {
  const lowered = ({ start, end }: Range): Range => ({
    start: inquiry.lower(start, "token"),
    end: inquiry.lower(end, "caret"),
  });
  const found = await inquiry.servers.lowered<
    (CallHierarchyIncomingCall | CallHierarchyOutgoingCall)[] | null
  >(method, {
    item: { ...item, range: lowered(item.range), selectionRange: lowered(item.selectionRange) },
  });
  return (found ?? []).flatMap((call) => {
    const caller = "from" in call ? inquiry.nameOf(call.from.uri) : inquiry.fileName;
    const endsInWritten = ({ end }: Range): boolean =>
      inquiry.isWritten({ start: { ...end, character: end.character - 1 }, end }, caller);
    const fromRanges = call.fromRanges
      .filter(endsInWritten)
      .map((range) => inquiry.raise(range, caller));
    if (fromRanges.length === 0) return [];
    return "from" in call
      ? { from: raiseItem(inquiry, call.from), fromRanges }
      : { to: raiseItem(inquiry, call.to), fromRanges };
  });
};
