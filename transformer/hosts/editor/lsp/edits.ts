// Renames and code actions. One that is made on the lowered text is used only if it leaves no trace of that text.
import type {
  CodeAction,
  CodeActionContext,
  Range,
  TextEdit,
  WorkspaceEdit,
} from "vscode-languageserver-types";
import { quickFixes } from "../shared/quick-fixes.js";
import type { Handler, Inquiry } from "./file-request.js";
import type { DocumentParams } from "./protocol.js";

/** Only the stock server knows what can be imported, and by which path. */
const ABOUT_IMPORTS = /\bimport/i;

/** Edits in our own text are left out, as a copy of a name is. Nothing if any other touches that text. */
function raiseWorkspaceEdit(
  inquiry: Inquiry,
  edit: WorkspaceEdit,
  dropsCopies: boolean,
): WorkspaceEdit | undefined {
  let isClean = true;
  const raise = (uri: string, edits: readonly TextEdit[]): TextEdit[] => {
    const fileName = inquiry.nameOf(uri);
    const moved = edits
      .filter(({ range }) => !dropsCopies || inquiry.isWritten(range, fileName))
      .map((each) => inquiry.raiseEdit(each, fileName));
    isClean &&= !moved.includes(undefined);
    return moved as TextEdit[];
  };
  const changes =
    edit.changes &&
    Object.fromEntries(
      Object.entries(edit.changes).map(([uri, edits]) => [uri, raise(uri, edits)]),
    );
  // The versions are the lowered server's own.
  const documentChanges = edit.documentChanges?.map((change) =>
    "edits" in change
      ? {
          textDocument: { uri: change.textDocument.uri, version: null },
          edits: raise(change.textDocument.uri, change.edits as TextEdit[]),
        }
      : change,
  );
  return isClean ? { ...edit, changes, documentChanges } : undefined;
}

export const rename: Handler<DocumentParams> = async (inquiry, params, method) => {
  const position = inquiry.lower(params.position, "token");
  const edit = await inquiry.servers.lowered<WorkspaceEdit | null>(method, { ...params, position });
  return (edit && raiseWorkspaceEdit(inquiry, edit, true)) ?? null;
};

export const codeAction: Handler<DocumentParams & { context: CodeActionContext }> = async (
  inquiry,
  params,
  method,
) => {
  const { servers, fileName } = inquiry;
  const { range, context } = params;
  const wantsFixes = context.only?.includes("quickfix") ?? true;
  const ours = (wantsFixes ? quickFixes(inquiry, fileName, inquiry.spanOf(range)) : []).map(
    (fix) => ({
      title: fix.description,
      kind: "quickfix",
      edit: {
        changes: {
          [inquiry.uriOf(fix.fileName)]: fix.edits.map((edit) => ({
            range: inquiry.rangeOf(edit, fix.fileName),
            newText: edit.text,
          })),
        },
      },
    }),
  );
  const lower = ({ start, end }: Range): Range => ({
    start: inquiry.lower(start, "token"),
    end: inquiry.lower(end, "caret"),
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
      action.edit && !isAboutImports(action) && raiseWorkspaceEdit(inquiry, action.edit, false);
    return edit
      ? {
          ...action,
          edit,
          diagnostics: action.diagnostics?.map((each) => ({
            ...each,
            range: inquiry.raise(each.range),
          })),
        }
      : [];
  });
  return [...ours, ...plain.filter(isAboutImports), ...typed];
};
