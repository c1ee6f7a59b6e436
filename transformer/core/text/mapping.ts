// text/ converts places: between the user's text and the lowered text, between offsets and lines, and in source maps.
import { lastAtMost } from "../../util/binary-search.js";
import type { Site, Span } from "../sites/site.js";

/** A run of the lowered text. */
export interface Segment {
  readonly lowered: number;
  readonly length: number;
  /** Where it is in the user's text; for generated text, the place that stands for it. */
  readonly original: number;
  readonly kind: "source" | "copy" | "generated";
  /** For generated text, the site that it belongs to. The prologue has none. */
  readonly site?: Site;
}

/** Maps offsets between the user's text and the lowered text. */
export class Mapping {
  private byOriginal: Segment[] | undefined;

  constructor(
    readonly segments: readonly Segment[],
    /** The span of each rewritten site in the lowered text. */
    readonly rewritten: ReadonlyMap<Site, Span>,
  ) {}

  segmentAt(lowered: number): Segment {
    return this.segments[
      Math.max(
        0,
        lastAtMost(this.segments, lowered, (segment) => segment.lowered),
      )
    ];
  }

  /** Generated text maps to its operator. */
  toOriginal(lowered: number): number {
    const segment = this.segmentAt(lowered);
    return segment.kind === "generated"
      ? segment.original
      : segment.original + lowered - segment.lowered;
  }

  /** The user's text that a span of the lowered text stands for. */
  spanToOriginal({ start, end }: Span): Span {
    const first = this.segmentAt(start);
    const last = this.segmentAt(Math.max(start, end - 1));
    if (first === last && first.kind !== "generated")
      return { start: this.toOriginal(start), end: this.toOriginal(start) + end - start };
    let from = this.toOriginal(start);
    let to =
      last.kind === "generated"
        ? (last.site?.at.end ?? last.original)
        : last.original + end - last.lowered;
    for (const [site, span] of this.rewritten) {
      if (span.start < start || span.end > end) continue;
      from = Math.min(from, site.start);
      to = Math.max(to, site.end);
    }
    return from <= to
      ? { start: from, end: to }
      : ((last.site ?? first.site)?.at ?? { start: from, end: from });
  }

  /** The lowered text of a whole expression. */
  spanToLowered({ start, end }: Span): Span {
    let [from, to] = [this.toLowered(start), this.toLowered(end, "before")];
    const inside = [...this.rewritten].filter(([site]) => start <= site.start && site.end <= end);
    // The punctuation at an end of a site may be gone, and its place with it.
    if (inside.some(([site]) => site.start === start)) from = Number.POSITIVE_INFINITY;
    if (inside.some(([site]) => site.end === end)) to = 0;
    for (const [, span] of inside)
      [from, to] = [Math.min(from, span.start), Math.max(to, span.end)];
    return { start: from, end: to };
  }

  /** Where two runs meet, `side` says which one the offset belongs to: a caret belongs to the text before it. */
  toLowered(original: number, side: "before" | "after" = "after"): number {
    this.byOriginal ??= this.segments
      .filter(({ kind }) => kind === "source")
      .sort((a, b) => a.original - b.original);
    const index = Math.max(
      0,
      lastAtMost(
        this.byOriginal,
        side === "before" ? original - 1 : original,
        (segment) => segment.original,
      ),
    );
    const segment = this.byOriginal[index];
    const offset = Math.max(0, original - segment.original);
    // An offset in dropped punctuation moves to the next operand.
    return offset <= segment.length
      ? segment.lowered + offset
      : (this.byOriginal[index + 1]?.lowered ?? segment.lowered + segment.length);
  }
}

export interface LoweredText {
  readonly text: string;
  /** The part of the mapping that needs no sites, and so can be stored. */
  readonly offsets: Pick<Mapping, "segments" | "segmentAt" | "toOriginal">;
}

export interface Lowered extends LoweredText {
  readonly mapping: Mapping;
  /** Where the lowered text has an expression with this operand's type. */
  operandSpan(site: Site, index: number): Span;
}
