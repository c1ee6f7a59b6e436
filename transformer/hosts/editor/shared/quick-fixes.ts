// The fixes for our own diagnostics.
import {
  isComparison,
  type MethodName,
  reflectionOf,
  UNARY,
} from "../../../../runtime/protocol/operators.js";
import { CODES, type Fix, isWarning, type Problem } from "../../../core/diagnostics.js";
import type { Span } from "../../../core/sites/site.js";
import { DECLARATION_FILE, isInLibrary, JAVASCRIPT_FILE } from "../../../util/file-names.js";
import type { LoweredProject, Operator } from "./operator-sites.js";

export interface QuickFix extends Fix {
  /** The file that it edits. */
  readonly fileName: string;
}

export const FIXABLE_CODES = [
  CODES.wrongOperand,
  CODES.identityOfValues,
  ...Object.values(CODES).filter((code) => isWarning({ code })),
];

export function quickFixes(
  lowering: LoweredProject,
  fileName: string,
  { start, end }: Span,
  codes: readonly number[] = FIXABLE_CODES,
): QuickFix[] {
  const file = lowering.files.get(fileName);
  if (!file) return [];
  const isWanted = ({ code }: Problem, span: Span): boolean =>
    codes.includes(code) && span.start <= end && start <= span.end;
  const mendings = [...file.decisions].flatMap(([site, decision]): QuickFix[] => {
    if (decision.kind !== "error" || !isWanted(decision.problem, site.at)) return [];
    if (site.kind !== "identity") return addMethodFixes(lowering, { file, site }, decision.problem);
    if (site.token === "switch") return [];
    const text = site.token.slice(0, 2);
    return [
      {
        fileName,
        description: `Compare values with '${text}'`,
        edits: [{ start: site.at.start, end: site.at.end, text }],
      },
    ];
  });
  const remedies = file.warnings
    .filter((warning) => isWanted(warning, warning))
    .flatMap(({ fixes = [] }) => fixes);
  return [...mendings, ...remedies.map((fix) => ({ ...fix, fileName }))];
}

function addMethodFixes(
  lowering: LoweredProject,
  operator: Operator,
  { missing }: Problem,
): QuickFix[] {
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
  const [first, ...rest] = choices.flatMap(
    ([method, operand]) => addMethod(lowering, operator, method, operand) ?? [],
  );
  // Operands of one class never reach the reflected method.
  const isElsewhere = ({ fileName, edits }: QuickFix): boolean =>
    fileName !== first.fileName || edits[0].start !== first.edits[0].start;
  return first ? [first, ...rest.filter(isElsewhere)] : [];
}

function parameterNames(method: MethodName): string[] {
  if (method in UNARY) return [];
  if (method.endsWith("item")) return method === "setitem" ? ["key", "value"] : ["key"];
  return [method === "contains" ? "item" : "other"];
}

function resultOf(method: MethodName, own: string): string {
  if (isComparison(method) || method === "contains") return "boolean";
  return method === "getitem" ? "unknown" : method.endsWith("item") ? "void" : own;
}

function addMethod(
  { project, view, files }: LoweredProject,
  { file, site }: Operator,
  method: MethodName,
  operand: number,
): QuickFix | undefined {
  const [types] = view.typesAt([
    {
      fileName: file.fileName,
      spans: site.operands.map((_, index) => file.operandSpan(site, index)),
    },
  ]);
  const owner =
    types[operand]?.members.length === 1 ? types[operand].members[0].classDeclaration() : undefined;
  if (!owner?.name) return undefined;
  const { fileName, text: lowered } = owner.getSourceFile();
  if (DECLARATION_FILE.test(fileName) || isInLibrary(fileName)) return undefined;
  if (
    owner.members.some(
      ({ name }) =>
        name && lowered.startsWith(`[Symbol.${method}]`, name.end - `[Symbol.${method}]`.length),
    )
  )
    return undefined;

  const annotation = (type: string): string => (JAVASCRIPT_FILE.test(fileName) ? "" : `: ${type}`);
  const others = types.filter((_, index) => index !== operand);
  const parameters = parameterNames(method).map(
    (name, index) =>
      name + annotation(others[index]?.text ?? (site.kind === "update" ? "number" : "unknown")),
  );
  const own =
    owner.name.text +
    (owner.typeParameters
      ? `<${owner.typeParameters.map(({ name }) => name.text).join(", ")}>`
      : "");
  const header = `[Symbol.${method}](${parameters.join(", ")})${annotation(resultOf(method, own))}`;

  const text = project.text(fileName);
  const closing = files.get(fileName)?.lowered?.mapping.toOriginal(owner.end - 1) ?? owner.end - 1;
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
    fileName,
    description: `Add [Symbol.${method}] to class '${owner.name.text}'`,
    edits: [
      {
        start: text.slice(0, closing).trimEnd().length,
        end: closing,
        text: lines.join(text.includes("\r\n") ? "\r\n" : "\n"),
      },
    ],
  };
}
