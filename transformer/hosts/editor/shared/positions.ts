import type ts from "typescript";
import type { FileState } from "../../../core/lower/file-state.js";
import type { Span } from "../../../core/sites/site.js";
import type { Mapping } from "../../../core/text/mapping.js";

export function toTextSpan({ start, end }: Span): ts.TextSpan {
  return { start, length: end - start };
}

/** Converts between the editor's offsets and those of the lowered texts. */
export class Positions {
  constructor(
    /** Whether the user's own program has a file. */
    private readonly hasFile: (fileName: string) => boolean,
    private readonly files: ReadonlyMap<string, FileState>,
  ) {}

  mappingOf(fileName: string): Mapping | undefined {
    return this.files.get(fileName)?.lowered?.mapping;
  }

  /** The lowered offset of the token at a position. A caret just after a name still means that name. */
  token(fileName: string, position: number): number {
    const text = this.files.get(fileName)?.text ?? "";
    const isWord = (char = ""): boolean => /[\p{ID_Continue}$]/u.test(char);
    return (
      this.mappingOf(fileName)?.toLowered(
        position,
        isWord(text[position - 1]) && !isWord(text[position]) ? "before" : "after",
      ) ?? position
    );
  }

  /** The lowered offset of a caret, which belongs to the text before it. */
  caret(fileName: string, position: number): number {
    return this.mappingOf(fileName)?.toLowered(position, "before") ?? position;
  }

  /** A lowered span that covers at least this much of the user's text. */
  covering(fileName: string, span: ts.TextSpan): ts.TextSpan {
    const lowered = this.files.get(fileName)?.lowered;
    return lowered ? { start: 0, length: lowered.text.length } : span;
  }

  span(fileName: string, { start, length }: ts.TextSpan): ts.TextSpan {
    const span = { start, end: start + length };
    return toTextSpan(this.mappingOf(fileName)?.spanToOriginal(span) ?? span);
  }

  optionalSpan(fileName: string, span: ts.TextSpan | undefined): ts.TextSpan | undefined {
    return span && this.span(fileName, span);
  }

  /** Whether the lowered text has the user's own character here, and not a copy or something generated. */
  isWritten(fileName: string, offset: number): boolean {
    return (this.mappingOf(fileName)?.segmentAt(offset).kind ?? "source") === "source";
  }

  /**
   * The offsets at which to ask for signature help, nearest first. The nearest call may be one that we wrote, with the
   * user's own further out.
   */
  signaturePlaces(fileName: string, position: number): number[] {
    const offset = this.caret(fileName, position);
    const around = [...(this.mappingOf(fileName)?.rewritten.values() ?? [])].filter(
      ({ start, end }) => start <= offset && offset <= end,
    );
    return [offset, ...around.map(({ start }) => start).sort((a, b) => b - a)];
  }

  /** Where an inlay hint goes. It belongs to the text before it: a name, or the bracket or comma before an argument. */
  hint(fileName: string, offset: number, isParameter: boolean): number | undefined {
    const lowered = this.files.get(fileName)?.lowered;
    if (!lowered) return offset;
    let before = offset - 1;
    while (/\s/.test(lowered.text[before] ?? "")) before--;
    if (!this.isWritten(fileName, before)) return undefined;
    const site = isParameter
      ? [...lowered.mapping.rewritten].findLast(([, { start }]) => start === offset)?.[0]
      : undefined;
    return site?.start ?? lowered.mapping.toOriginal(offset - 1) + 1;
  }

  /** The places that are in the user's own text, moved there. */
  places<Place extends ts.DocumentSpan>(places: readonly Place[]): Place[] {
    return this.definitions(
      places.filter(({ fileName, textSpan }) => this.isWritten(fileName, textSpan.start)),
    );
  }

  /** The editor cannot show a place in a file that only the lowered program has, such as the helpers' declarations. */
  definitions<Place extends ts.DocumentSpan>(places: readonly Place[]): Place[] {
    return places
      .filter(({ fileName }) => this.hasFile(fileName))
      .map((place) => this.place(place));
  }

  place<Place extends ts.DocumentSpan>(place: Place): Place {
    const { fileName, textSpan, contextSpan } = place;
    return this.mappingOf(fileName)
      ? {
          ...place,
          textSpan: this.span(fileName, textSpan),
          contextSpan: this.optionalSpan(fileName, contextSpan),
        }
      : place;
  }

  /** Edits made to the lowered text, moved to the user's; or nothing, if any touches or holds lowered text. */
  edits(edits: readonly ts.FileTextChanges[]): ts.FileTextChanges[] | undefined {
    const moved = edits.map((edit) => ({
      ...edit,
      textChanges: edit.textChanges.map((change) => this.edit(edit.fileName, change)),
    }));
    return moved.every(({ textChanges }) => textChanges.every(Boolean))
      ? (moved as ts.FileTextChanges[])
      : undefined;
  }

  edit(fileName: string, { span, newText }: ts.TextChange): ts.TextChange | undefined {
    // The new text would copy lowered code, each form of which has one of these in it.
    if (/\[Symbol\.\w+\]\(|\b_dunder\d*\b/.test(newText)) return undefined;
    const mapping = this.mappingOf(fileName);
    if (!mapping) return { span, newText };
    // An insertion may stand at either end of a run.
    const run = [span.start, span.start - 1]
      .map((offset) => mapping.segmentAt(offset))
      .find(
        ({ kind, lowered, length }) =>
          kind === "source" && span.start + span.length <= lowered + length,
      );
    return (
      run && {
        span: { start: run.original + span.start - run.lowered, length: span.length },
        newText,
      }
    );
  }
}
