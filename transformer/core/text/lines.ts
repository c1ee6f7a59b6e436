import { lastAtMost } from "../../util/binary-search.js";

/** Offsets to lines and columns, with the line breaks that TypeScript counts. */
export class Lines {
  private readonly starts = [0];

  constructor(readonly text: string) {
    for (const match of text.matchAll(/\r\n|[\r\n\u2028\u2029]/g))
      this.starts.push(match.index + match[0].length);
  }

  get count(): number {
    return this.starts.length;
  }

  positionOf(offset: number): { line: number; character: number } {
    const line = Math.max(
      0,
      lastAtMost(this.starts, offset, (start) => start),
    );
    return { line, character: offset - this.starts[line] };
  }

  offsetOf(line: number, character = 0): number {
    return (this.starts[line] ?? this.text.length) + character;
  }

  lineText(line: number): string {
    return this.text
      .slice(this.offsetOf(line), this.offsetOf(line + 1))
      .replace(/[\r\n\u2028\u2029]+$/, "");
  }
}
