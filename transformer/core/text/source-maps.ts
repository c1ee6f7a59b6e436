// Makes source maps and declaration maps point at the text that the user wrote.
import { decode, encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import { Lines } from "./lines.js";
import type { LoweredText } from "./mapping.js";

export interface SourceMap {
  version: number;
  sources: string[];
  sourcesContent?: string[];
  names: string[];
  mappings: string;
}

interface MappedFile {
  readonly fileName: string;
  readonly text: string;
  readonly lowered: LoweredText | undefined;
}

const INLINE_MAP =
  /(\/\/# sourceMappingURL=data:application\/json;(?:charset=utf-8;)?base64,)([\w+/=]+)(\s*)$/;

type SourceSegment = Exclude<SourceMapSegment, [number]>;

/** Moves a segment's place from the lowered text to the user's. */
function mover(original: string, { text, offsets }: LoweredText): (segment: SourceSegment) => void {
  const [from, to] = [new Lines(text), new Lines(original)];
  // Most lines are the user's own from end to end, and where they were.
  const isUntouched = Array.from({ length: from.count }, (_, line) => {
    const start = from.offsetOf(line);
    const { kind, lowered, length } = offsets.segmentAt(start);
    return (
      kind === "source" &&
      from.offsetOf(line + 1) <= lowered + length &&
      offsets.toOriginal(start) === to.offsetOf(line)
    );
  });
  return (segment) => {
    if (isUntouched[segment[2]]) return;
    const position = to.positionOf(offsets.toOriginal(from.offsetOf(segment[2], segment[3])));
    segment[2] = position.line;
    segment[3] = position.character;
  };
}

function remap(json: string, files: readonly (MappedFile | undefined)[]): string {
  const map: SourceMap = JSON.parse(json);
  // Only `outFile` puts several sources in one map.
  const fileOf = (source: string): MappedFile | undefined =>
    map.sources.length === 1 && files.length === 1
      ? files[0]
      : files.find((file) => file?.fileName.endsWith(`/${source.replace(/^(\.\.?\/)+/, "")}`));
  const sources = map.sources.map((source, index) => {
    const file = fileOf(source);
    if (!file?.lowered) return undefined;
    if (map.sourcesContent) map.sourcesContent[index] = file.text;
    return mover(file.text, file.lowered);
  });
  const lines = decode(map.mappings);
  for (const line of lines)
    for (const segment of line) if (segment.length !== 1) sources[segment[1]]?.(segment);
  return JSON.stringify({ ...map, mappings: encode(lines) });
}

/** One output of the compiler, made from these files, with any map in it corrected. */
export function remapOutput(
  outputName: string,
  text: string,
  files: readonly (MappedFile | undefined)[],
): string {
  if (!files.some((file) => file?.lowered)) return text;
  if (outputName.endsWith(".map")) return remap(text, files);
  const comment = text.lastIndexOf("//# sourceMappingURL=data:");
  if (comment < 0) return text;
  const corrected = text
    .slice(comment)
    .replace(INLINE_MAP, (_, prefix: string, data: string, ending: string) => {
      const json = new TextDecoder().decode(
        Uint8Array.from(atob(data), (char) => char.charCodeAt(0)),
      );
      return prefix + toBase64(remap(json, files)) + ending;
    });
  return text.slice(0, comment) + corrected;
}

/** The map from the lowered text itself, with an entry for each token, for tools that compile it further. */
export function loweredSourceMap(
  fileName: string,
  original: string,
  { text, offsets }: LoweredText,
): SourceMap {
  const [from, to] = [new Lines(text), new Lines(original)];
  const lines: SourceMapSegment[][] = Array.from({ length: from.count }, () => []);
  for (const { index } of text.matchAll(/[\p{ID_Continue}$]+|\S/gu)) {
    const [generated, source] = [from.positionOf(index), to.positionOf(offsets.toOriginal(index))];
    lines[generated.line].push([generated.character, 0, source.line, source.character]);
  }
  return {
    version: 3,
    sources: [fileName],
    sourcesContent: [original],
    names: [],
    mappings: encode(lines),
  };
}

export function withInlineMap(code: string, map: SourceMap): string {
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${toBase64(JSON.stringify(map))}`;
}

function toBase64(text: string): string {
  return btoa(
    Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join(""),
  );
}
