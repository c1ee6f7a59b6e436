// What the main thread and the worker agree on. The main thread does not load the engine.

export interface WorkerSetup {
  readonly directory: string;
  /** The script behind `tsc`. */
  readonly tsc: string;
  readonly initializeParams: object;
}

/** These search every file, so every file must be up to date. */
export const SEARCHES = [
  "textDocument/references",
  "textDocument/implementation",
  "textDocument/rename",
  "callHierarchy/incomingCalls",
] as const;

/** The requests whose answers depend on types. */
export const TYPED_METHODS = [
  ...SEARCHES,
  "textDocument/diagnostic",
  "textDocument/hover",
  "textDocument/completion",
  "completionItem/resolve",
  "textDocument/signatureHelp",
  "textDocument/inlayHint",
  "textDocument/semanticTokens/full",
  "textDocument/semanticTokens/range",
  "textDocument/definition",
  "textDocument/typeDefinition",
  "textDocument/documentHighlight",
  "textDocument/prepareRename",
  "textDocument/prepareCallHierarchy",
  "callHierarchy/outgoingCalls",
  "textDocument/codeAction",
] as const;

export type TypedMethod = (typeof TYPED_METHODS)[number];
