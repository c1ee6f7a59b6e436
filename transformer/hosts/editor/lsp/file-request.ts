import { TextDocument } from "vscode-languageserver-textdocument";
import type { Location, Position, Range, TextEdit } from "vscode-languageserver-types";
import type { FileState } from "../../../core/lower/file-state.js";
import type { Span } from "../../../core/sites/site.js";
import type { Project, View } from "../../../core/types.js";
import type { Module } from "../../../project/open-project.js";
import type { Workspace } from "../../../project/workspace.js";
import { memo } from "../../../util/memo.js";
import type { LoweredProject, Place } from "../shared/operator-sites.js";
import { Positions, toTextSpan } from "../shared/positions.js";
import { fileNameOf, uriOf } from "./protocol.js";

export type Ask = <Result>(method: string, params: unknown) => Promise<Result>;

export interface Servers {
  readonly stock: Ask;
  readonly lowered: Ask;
  /** The client's own spelling of a file's URI, if it has the file open. */
  uriOf(fileName: string): string | undefined;
}

/** One request about one file, with what it takes to move places between the lowered texts and the user's. */
export class FileRequest implements LoweredProject {
  readonly fileName: string;
  readonly project: Project;
  readonly files: ReadonlyMap<string, FileState>;
  readonly positions: Positions;
  private readonly written = new Map<string, TextDocument>();
  private readonly lowered = new Map<string, TextDocument>();

  constructor(
    private readonly workspace: Workspace,
    private readonly module: Module,
    readonly servers: Servers,
  ) {
    this.fileName = module.fileName;
    this.project = module.compilation.project;
    this.files = module.compilation.files;
    this.positions = new Positions(() => true, this.files);
  }

  get view(): View {
    return this.module.compilation.view();
  }

  /** The compiler's name for the file behind a URI. */
  nameOf(uri: string): string {
    const path = fileNameOf(uri) ?? uri;
    return this.files.has(path) ? path : (this.workspace.spellingOf(this.fileName, path) ?? path);
  }

  uriOf(fileName: string): string {
    return this.servers.uriOf(fileName) ?? uriOf(fileName);
  }

  offsetOf(position: Position): number {
    return this.writtenText(this.fileName).offsetAt(position);
  }

  spanOf({ start, end }: Range): Span {
    return { start: this.offsetOf(start), end: this.offsetOf(end) };
  }

  rangeOf({ start, end }: Span, fileName = this.fileName): Range {
    const text = this.writtenText(fileName);
    return { start: text.positionAt(start), end: text.positionAt(end) };
  }

  locationOf(place: Place): Location {
    return { uri: this.uriOf(place.fileName), range: this.rangeOf(place, place.fileName) };
  }

  loweredText(fileName = this.fileName): TextDocument {
    const text = this.files.get(fileName)?.lowered?.text;
    return text === undefined
      ? this.writtenText(fileName)
      : memo(this.lowered, fileName, () => TextDocument.create("", "", 0, text));
  }

  /** The lowered position of a token that the user points at, or of a caret. */
  lower(position: Position, kind: "token" | "caret"): Position {
    return this.loweredText().positionAt(
      this.positions[kind](this.fileName, this.offsetOf(position)),
    );
  }

  /** Whether a lowered range begins in the user's own text. */
  isWritten({ start }: Range, fileName = this.fileName): boolean {
    return (
      !this.positions.mappingOf(fileName) ||
      this.positions.isWritten(fileName, this.loweredText(fileName).offsetAt(start))
    );
  }

  /** The user's text that a lowered range stands for. */
  toOriginal(range: Range, fileName = this.fileName): Range {
    const mapping = this.positions.mappingOf(fileName);
    return mapping
      ? this.rangeOf(mapping.spanToOriginal(this.loweredSpan(range, fileName)), fileName)
      : range;
  }

  /** An edit of the lowered text as one of the user's; nothing if it touches or holds lowered text. */
  editToOriginal({ range, newText }: TextEdit, fileName = this.fileName): TextEdit | undefined {
    const moved = this.positions.edit(fileName, {
      span: toTextSpan(this.loweredSpan(range, fileName)),
      newText,
    });
    return (
      moved && {
        newText,
        range: this.rangeOf(
          { start: moved.span.start, end: moved.span.start + moved.span.length },
          fileName,
        ),
      }
    );
  }

  private loweredSpan({ start, end }: Range, fileName: string): Span {
    const text = this.loweredText(fileName);
    return { start: text.offsetAt(start), end: text.offsetAt(end) };
  }

  private writtenText(fileName: string): TextDocument {
    return memo(this.written, fileName, () =>
      TextDocument.create(
        "",
        "",
        0,
        this.files.get(fileName)?.text ?? this.workspace.sources.read(fileName),
      ),
    );
  }
}

/** Answers a request, given its parameters as the client sent them. */
export type Handler<Params> = (
  request: FileRequest,
  params: Params,
  method: string,
) => Promise<unknown>;
