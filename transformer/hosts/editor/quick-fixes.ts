// The fixes for our own diagnostics.
import type ts from "typescript";
import {
  isComparison,
  type MethodName,
  reflectionOf,
  UNARY,
} from "../../../runtime/protocol/operators.js";
import { CODES, isWarning, type Problem } from "../../core/diagnostics.js";
import { JAVASCRIPT_FILE } from "../../core/file-names.js";
import type { Span } from "../../core/sites/site.js";
import type { Analysis } from "./editor-session.js";
import type { Operator } from "./operator-sites.js";
import { toTextSpan } from "./positions.js";

export const FIXABLE_CODES = [
  CODES.wrongOperand,
  CODES.identityOfValues,
  ...Object.values(CODES).filter((code) => isWarning({ code })),
];

export function quickFixes(
  analysis: Analysis,
  fileName: string,
  { start, end }: Span,
  codes: readonly number[],
): ts.CodeFixAction[] {
  const file = analysis.files.get(fileName);
  const warned = (file?.warnings ?? []).filter(
    (warning) => codes.includes(warning.code) && warning.start <= end && start <= warning.end,
  );
  const remedies = warned.flatMap(({ fixes = [] }) =>
    fixes.map(({ description, edits }) => ({
      fixName: "tsDunderRemedy",
      description,
      changes: [
        {
          fileName,
          textChanges: edits.map((edit) => ({ span: toTextSpan(edit), newText: edit.text })),
        },
      ],
    })),
  );
  const mendings = [...(file?.decisions ?? [])].flatMap(([site, decision]) => {
    if (
      !file ||
      decision.kind !== "error" ||
      !codes.includes(decision.problem.code) ||
      site.at.end < start ||
      end < site.at.start
    )
      return [];
    if (site.kind !== "identity") return addMethodFixes(analysis, { file, site }, decision.problem);
    if (site.token === "switch") return [];
    const token = site.token.slice(0, 2);
    return {
      fixName: "tsDunderCompareValues",
      description: `Compare values with '${token}'`,
      changes: [{ fileName, textChanges: [{ span: toTextSpan(site.at), newText: token }] }],
    };
  });
  return [...mendings, ...remedies];
}

function addMethodFixes(
  analysis: Analysis,
  operator: Operator,
  { missing }: Problem,
): ts.CodeFixAction[] {
  if (!missing) return [];
  const { site } = operator;
  const name =
    site.kind === "binary" || site.kind === "assign"
      ? site.name === "ne"
        ? "eq"
        : site.name
      : undefined;
  const choices: [MethodName, number][] = name
    ? [
        [name, 0],
        [reflectionOf(name), 1],
      ]
    : [[missing.method, missing.operand]];
  const fixes = choices.flatMap(
    ([method, operand]) => addMethod(analysis, operator, method, operand) ?? [],
  );
  // Operands of one class never reach the reflected method.
  return fixes.filter(
    (fix, index) =>
      index === 0 ||
      JSON.stringify(fix.changes[0].textChanges[0].span) !==
        JSON.stringify(fixes[0].changes[0].textChanges[0].span),
  );
}

function addMethod(
  { typescript, view, base, positions }: Analysis,
  { file, site }: Operator,
  method: MethodName,
  operand: number,
): ts.CodeFixAction | undefined {
  const checker = view.program.getTypeChecker();
  const nodes = view.nodesAt(
    file.source.fileName,
    site.operands.map((_, index) => file.operandSpan(site, index)),
  );
  const types = nodes.map((node) =>
    checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(node)),
  );
  const owner = types[operand].getSymbol()?.declarations?.find(typescript.isClassLike);
  const ownerFile = owner?.getSourceFile();
  if (
    !owner?.name ||
    !ownerFile ||
    ownerFile.isDeclarationFile ||
    view.program.isSourceFileFromExternalLibrary(ownerFile)
  )
    return undefined;
  if (owner.members.some(({ name }) => name?.getText() === `[Symbol.${method}]`)) return undefined;

  const annotation = (text: string): string =>
    JAVASCRIPT_FILE.test(ownerFile.fileName) ? "" : `: ${text}`;
  const written = (type: ts.Type | undefined): string => {
    const node = type ? checker.typeToTypeNode(type, owner, undefined) : undefined;
    return node
      ? typescript.createPrinter().printNode(typescript.EmitHint.Unspecified, node, ownerFile)
      : site.kind === "update"
        ? "number"
        : "unknown";
  };
  const names =
    method in UNARY
      ? []
      : method === "setitem"
        ? ["key", "value"]
        : method.endsWith("item")
          ? ["key"]
          : [method === "contains" ? "item" : "other"];
  const others = types.filter((_, index) => index !== operand);
  const own =
    owner.name.text +
    (owner.typeParameters
      ? `<${owner.typeParameters.map(({ name }) => name.text).join(", ")}>`
      : "");
  const result =
    isComparison(method) || method === "contains"
      ? "boolean"
      : method === "getitem"
        ? "unknown"
        : method.endsWith("item")
          ? "void"
          : own;
  const header = `[Symbol.${method}](${names.map((name, index) => name + annotation(written(others[index]))).join(", ")})${annotation(result)}`;

  const { text } = base.getSourceFile(ownerFile.fileName) as ts.SourceFile;
  const closing = positions.span(ownerFile.fileName, { start: owner.end - 1, length: 1 }).start;
  const lastMember = text.slice(0, closing).trimEnd().length;
  const newline = text.includes("\r\n") ? "\r\n" : "\n";
  const unit = /^[ \t]+(?=[^\s*])/m.exec(text)?.[0] ?? "  ";
  const outer = /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", closing) + 1))?.[0] ?? "";
  const lines = [
    "",
    "",
    `${outer}${unit}${header} {`,
    `${outer}${unit}${unit}throw new Error("Method not implemented.");`,
    `${outer}${unit}}`,
    outer,
  ];
  return {
    fixName: "tsDunderAddMethod",
    description: `Add [Symbol.${method}] to class '${owner.name.text}'`,
    changes: [
      {
        fileName: ownerFile.fileName,
        textChanges: [
          { span: toTextSpan({ start: lastMember, end: closing }), newText: lines.join(newline) },
        ],
      },
    ],
  };
}
