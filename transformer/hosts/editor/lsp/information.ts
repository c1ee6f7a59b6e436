// What the editor shows about the code: diagnostics, hover, signatures, hints and colours.
import type {
  Diagnostic,
  Hover,
  InlayHint,
  SemanticTokens,
  SignatureHelp,
} from "vscode-languageserver-types";
import type { FileProblem } from "../../../core/diagnostics.js";
import { reportOf } from "../../../core/report.js";
import { hoverOf, operatorAt } from "../shared/operator-sites.js";
import type { Handler } from "./file-request.js";
import { locationToOriginal } from "./navigation.js";
import type { DocumentParams } from "./protocol.js";

const [ERROR, WARNING, HINT] = [1, 2, 4] as const;
const PARAMETER_HINT = 2;

/** The numbers of one token: line, character, length, type and modifiers. The first two count from the token before. */
const TOKEN_SIZE = 5;

export const diagnostic: Handler<DocumentParams> = async (request, { textDocument }, method) => {
  const { items } = await request.servers.lowered<{ items: Diagnostic[] }>(method, {
    textDocument,
  });
  const report = reportOf(request.files.get(request.fileName));
  // A target that is written out twice would be reported twice.
  const kept = new Map<string, Diagnostic>();
  for (const item of items) {
    const range = request.toOriginal(item.range);
    const isAboutOurText = item.severity === HINT && !request.isWritten(item.range);
    if (isAboutOurText || !report.keeps(Number(item.code), request.spanOf(range))) continue;
    const relatedInformation = item.relatedInformation?.map((related) => ({
      ...related,
      location: locationToOriginal(request, related.location),
    }));
    kept.set(JSON.stringify([range, item.code, item.message]), {
      ...item,
      range,
      relatedInformation,
    });
  }
  const ours = (
    problems: readonly FileProblem[],
    severity: typeof ERROR | typeof WARNING,
  ): Diagnostic[] =>
    problems.map((problem) => ({
      range: request.rangeOf(problem),
      severity,
      code: problem.code,
      source: "ts-dunder",
      message: problem.message,
    }));
  const all = [
    ...kept.values(),
    ...ours(report.problems, ERROR),
    ...ours(report.warnings, WARNING),
  ];
  return {
    kind: "full",
    items: all.sort((a, b) => request.offsetOf(a.range.start) - request.offsetOf(b.range.start)),
  };
};

export const hover: Handler<DocumentParams> = async (request, params, method) => {
  const offset = request.offsetOf(params.position);
  const operator = operatorAt(request, request.fileName, offset);
  if (operator) {
    const found = hoverOf(request, operator);
    const value = `\`\`\`typescript\n${found?.signatures}\n\`\`\`\n${found?.documentation}`;
    return found
      ? { contents: { kind: "markdown", value }, range: request.rangeOf(operator.site.at) }
      : null;
  }
  const found = await request.servers.lowered<Hover | null>(method, {
    ...params,
    position: request.lower(params.position, "token"),
  });
  if (!found?.range) return found;
  const range = request.toOriginal(found.range);
  const { start, end } = request.spanOf(range);
  return request.isWritten(found.range) && start <= offset && offset <= end
    ? { ...found, range }
    : null;
};

export const signatureHelp: Handler<DocumentParams> = async (request, params, method) => {
  const { servers, positions, fileName } = request;
  const places = positions.signaturePlaces(fileName, request.offsetOf(params.position));
  const text = request.loweredText();
  const lowered = text.getText();
  const isInOwnCall = (offset: number): boolean => {
    let depth = 0;
    for (let at = offset - 1; at >= 0; at--) {
      if (lowered[at] === ")") depth++;
      else if (lowered[at] === "(" && depth-- === 0) return positions.isWritten(fileName, at);
    }
    return true;
  };
  const offset = places.length === 1 ? places[0] : places.find(isInOwnCall);
  if (offset === undefined) return null;
  return servers.lowered<SignatureHelp | null>(method, {
    ...params,
    position: text.positionAt(offset),
  });
};

export const inlayHint: Handler<DocumentParams> = async (request, params, method) => {
  const text = request.loweredText();
  const whole = { start: text.positionAt(0), end: text.positionAt(text.getText().length) };
  const wanted = request.spanOf(params.range);
  const hints = await request.servers.lowered<InlayHint[] | null>(method, {
    ...params,
    range: whole,
  });
  return (hints ?? []).flatMap((hint) => {
    const start = request.positions.hint(
      request.fileName,
      text.offsetAt(hint.position),
      hint.kind === PARAMETER_HINT,
    );
    if (start === undefined || start < wanted.start || start > wanted.end) return [];
    const label =
      typeof hint.label === "string"
        ? hint.label
        : hint.label.map((part) => ({
            ...part,
            location: part.location && locationToOriginal(request, part.location),
          }));
    return {
      ...hint,
      label,
      position: request.rangeOf({ start, end: start }).start,
      textEdits: undefined,
    };
  });
};

/** A range gets the tokens of the whole file, which the protocol allows. */
export const semanticTokens: Handler<DocumentParams> = async (request, { textDocument }) => {
  const { data = [] } =
    (await request.servers.lowered<SemanticTokens | null>("textDocument/semanticTokens/full", {
      textDocument,
    })) ?? {};
  const tokens: number[][] = [];
  let start = { line: 0, character: 0 };
  for (let index = 0; index < data.length; index += TOKEN_SIZE) {
    const [lines, characters, ...rest] = data.slice(index, index + TOKEN_SIZE);
    start = { line: start.line + lines, character: (lines > 0 ? 0 : start.character) + characters };
    const range = { start, end: { ...start, character: start.character + rest[0] } };
    const { line, character } = request.toOriginal(range).start;
    if (request.isWritten(range)) tokens.push([line, character, ...rest]);
  }
  tokens.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return {
    data: tokens.flatMap(([line, character, ...rest], index) => {
      const [lastLine, lastCharacter] = tokens[index - 1] ?? [0, 0];
      return [line - lastLine, line === lastLine ? character - lastCharacter : character, ...rest];
    }),
  };
};
