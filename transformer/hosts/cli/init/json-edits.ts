import {
  applyEdits,
  type JSONPath,
  modify,
  type ParseError,
  parse,
  printParseErrorCode,
} from "jsonc-parser";
import { badSetup, SetupError } from "../../../core/diagnostics.js";
import { Lines } from "../../../core/text/lines.js";
import { shownPath } from "../../../util/paths.js";

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function unusable(path: string, fault: string): SetupError {
  return new SetupError(
    badSetup(
      `${shownPath(path)} ${fault}. Mend it and run 'ts-dunder init' again; nothing was changed.`,
    ),
  );
}

export function parseJson<Shape>(path: string, text: string): Shape {
  const errors: ParseError[] = [];
  const value = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true }) ?? {};
  if (errors[0])
    throw unusable(
      path,
      `has a syntax error on line ${new Lines(text).positionOf(errors[0].offset).line + 1} (${printParseErrorCode(errors[0].error)})`,
    );
  if (!isObject(value)) throw unusable(path, "must be an object");
  return value as Shape;
}

/** Keeps the file's comments, indentation and line ends. */
export function setJson(
  text: string,
  location: JSONPath,
  value: unknown,
  isArrayInsertion = false,
): string {
  const indent = /^[ \t]+(?=["/])/m.exec(text)?.[0] ?? "  ";
  const formattingOptions = {
    insertSpaces: indent[0] === " ",
    tabSize: indent[0] === " " ? indent.length : 4,
    eol: text.includes("\r\n") ? "\r\n" : "\n",
  };
  // A new key goes first in its object. After the last property, it would come between that property and its comment.
  return applyEdits(
    text,
    modify(text, location, value, {
      formattingOptions,
      isArrayInsertion,
      getInsertionIndex: () => 0,
    }),
  );
}
