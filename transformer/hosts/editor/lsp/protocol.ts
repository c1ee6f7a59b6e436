// The parts of the Language Server Protocol that the proxy looks into. It passes the rest on as it comes.

import { fileURLToPath, pathToFileURL } from "node:url";
import { ResponseError } from "vscode-jsonrpc/node";
import type { Position, Range } from "vscode-languageserver-types";
import { normalizePath } from "../../../util/paths.js";

export interface DocumentParams {
  readonly textDocument: { readonly uri: string };
  readonly position: Position;
  readonly range: Range;
}

const REQUEST_CANCELLED = -32800;
export const CONTENT_MODIFIED = -32801;

export function cancellation(): ResponseError {
  return new ResponseError(REQUEST_CANCELLED, "Cancelled");
}

export function fileNameOf(uri: string): string | undefined {
  return uri.startsWith("file:") ? normalizePath(fileURLToPath(uri)) : undefined;
}

export function uriOf(fileName: string): string {
  return pathToFileURL(fileName).href;
}

export function languageOf(uri: string): string {
  return (
    (/\.[cm]?jsx?$/.test(uri) ? "javascript" : "typescript") + (uri.endsWith("x") ? "react" : "")
  );
}
