import type { CompletionItem, CompletionList, Range, TextEdit } from "vscode-languageserver-types";
import type { FileRequest, Handler } from "./file-request.js";
import type { DocumentParams } from "./protocol.js";

/** What the stock servers keep in an item, to resolve it by. We add which of them made it. */
export interface ItemData {
  readonly fileName?: string;
  /** The offset, in bytes of UTF-8. */
  readonly position?: number;
  /** The module that the item would be imported from. */
  readonly source?: string;
  readonly isLowered?: boolean;
}

const KEYWORD = 14;

type Replacement = { insert: Range; replace: Range };

function replacementToOriginal<T extends Replacement>(request: FileRequest, ranges: T): T {
  return {
    ...ranges,
    insert: request.toOriginal(ranges.insert),
    replace: request.toOriginal(ranges.replace),
  };
}

/** Moves an item's edits to the user's text. An item whose edits touch generated text is dropped. */
function itemToOriginal(request: FileRequest, item: CompletionItem): CompletionItem | undefined {
  const { textEdit, additionalTextEdits } = item;
  const edit =
    textEdit &&
    ("range" in textEdit
      ? request.editToOriginal(textEdit)
      : replacementToOriginal(request, textEdit));
  const more = additionalTextEdits?.map((each) => request.editToOriginal(each));
  if ((textEdit && !edit) || more?.includes(undefined)) return undefined;
  return {
    ...item,
    textEdit: edit,
    additionalTextEdits: more as TextEdit[] | undefined,
    data: item.data && { ...item.data, isLowered: true },
  };
}

export const completion: Handler<DocumentParams> = async (request, params, method) => {
  const { servers } = request;
  const list = await servers.lowered<CompletionList | null>(method, {
    ...params,
    position: request.lower(params.position, "caret"),
  });
  if (!list) return list;
  // Keywords show that these are the names in scope after all, which may need importing.
  if (list.items.some(({ kind, label }) => kind === KEYWORD && label === "typeof"))
    return servers.stock(method, params);
  const range = list.itemDefaults?.editRange;
  const editRange =
    range &&
    ("insert" in range ? replacementToOriginal(request, range) : request.toOriginal(range));
  const items = list.items.flatMap((item) => itemToOriginal(request, item) ?? []);
  return { ...list, items, itemDefaults: list.itemDefaults && { ...list.itemDefaults, editRange } };
};

/** The details of a name from the stock server would have the stock type. */
export const resolveCompletion: Handler<CompletionItem> = async (request, item, method) => {
  const { servers, positions, fileName } = request;
  const { isLowered, ...data } = item.data as ItemData;
  if (data.source) return servers.stock(method, item);
  let { position = 0 } = data;
  if (!isLowered) {
    const offset = Buffer.from(request.project.text(fileName)).toString("utf8", 0, position).length;
    position = Buffer.byteLength(
      request.loweredText().getText().slice(0, positions.caret(fileName, offset)),
    );
  }
  const { detail, documentation } = await servers.lowered<CompletionItem>(method, {
    ...item,
    data: { ...data, position },
  });
  return { ...item, detail, documentation };
};
