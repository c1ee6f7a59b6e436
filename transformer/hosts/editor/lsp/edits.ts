// Renames and code actions. One that is made on the lowered text is used only if it leaves no trace of that text.
import type {
  CodeAction,
  CodeActionContext,
  Range,
  TextEdit,
  WorkspaceEdit,
} from "vscode-languageserver-types";
import { quickFixes } from "../shared/quick-fixes.js";
import type { FileRequest, Handler } from "./file-request.js";
import type { DocumentParams } from "./protocol.js";

/** Only the stock server knows what can be imported, and by which path. */
const ABOUT_IMPORTS = /\bimport/i;

/**
 * Moves a workspace edit to the user's text, or returns undefined if it touches generated text. `dropsCopies` leaves
 * out the edits of our copies of a name.
 */
function workspaceEditToOriginal(
  request: FileRequest,
  edit: WorkspaceEdit,
  dropsCopies: boolean,
): WorkspaceEdit | undefined {
  let isClean = true;
  const toOriginal = (uri: string, edits: readonly TextEdit[]): TextEdit[] => {
    const fileName = request.nameOf(uri);
    const moved = edits
      .filter(({ range }) => !dropsCopies || request.isWritten(range, fileName))
      .map((each) => request.editToOriginal(each, fileName));
    isClean &&= !moved.includes(undefined);
    return moved as TextEdit[];
  };
  const changes =
    edit.changes &&
    Object.fromEntries(
      Object.entries(edit.changes).map(([uri, edits]) => [uri, toOriginal(uri, edits)]),
    );
  // The versions are the lowered server's own.
  const documentChanges = edit.documentChanges?.map((change) =>
    "edits" in change
      ? {
          textDocument: { uri: change.textDocument.uri, version: null },
          edits: toOriginal(change.textDocument.uri, change.edits as TextEdit[]),
        }
      : change,
  );
  return isClean ? { ...edit, changes, documentChanges } : undefined;
}

export const rename: Handler<DocumentParams> = async (request, params, method) => {
  const position = request.lower(params.position, "token");
  const edit = await request.servers.lowered<WorkspaceEdit | null>(method, { ...params, position });
  return (edit && workspaceEditToOriginal(request, edit, true)) ?? null;
};

export const codeAction: Handler<DocumentParams & { context: CodeActionContext }> = async (
  request,
  params,
  method,
) => {
  const { servers, fileName } = request;
  const { range, context } = params;
  const wantsFixes = context.only?.includes("quickfix") ?? true;
  const ours = (wantsFixes ? quickFixes(request, fileName, request.spanOf(range)) : []).map(
    (fix) => ({
      title: fix.description,
      kind: "quickfix",
      edit: {
        changes: {
          [request.uriOf(fix.fileName)]: fix.edits.map((edit) => ({
            range: request.rangeOf(edit, fix.fileName),
            newText: edit.text,
          })),
        },
      },
    }),
  );
  const lower = ({ start, end }: Range): Range => ({
    start: request.lower(start, "token"),
    end: request.lower(end, "caret"),
  });
  const diagnostics = context.diagnostics.map((each) => ({ ...each, range: lower(each.range) }));
  // A stock fix assumes that its error is in the stock program too, and may fail if it is not.
  const [plain, lowered] = await Promise.all(
    [
      servers.stock<CodeAction[] | null>(method, params),
      servers.lowered<CodeAction[] | null>(method, {
        ...params,
        range: lower(range),
        context: { ...context, diagnostics },
      }),
    ].map(async (asked) => (await asked.catch(() => null)) ?? []),
  );
  const isAboutImports = ({ title, kind = "" }: CodeAction): boolean =>
    ABOUT_IMPORTS.test(title) || /Imports/.test(kind);
  const typed = lowered.flatMap((action) => {
    const edit =
      action.edit &&
      !isAboutImports(action) &&
      workspaceEditToOriginal(request, action.edit, false);
    return edit
      ? {
          ...action,
          edit,
          diagnostics: action.diagnostics?.map((each) => ({
            ...each,
            range: request.toOriginal(each.range),
          })),
        }
      : [];
  });
  return [...ours, ...plain.filter(isAboutImports), ...typed];
};
