import { dirname, relative } from "node:path";
import { type Explanation, explain } from "../../core/explain.js";
import { Lines } from "../../core/text/lines.js";
import { checkedModule } from "../../project/checked-module.js";
import { SourceError } from "../../project/source-error.js";
import { Workspace } from "../../project/workspace.js";
import { existingFile, PROJECT_FLAG, parseFlags, UsageError } from "./arguments.js";

function describe(path: string, each: Explanation): string {
  const oneLine = (text: string): string => text.replace(/\s*\n\s*/g, " ");
  const indent = each.sourceLine.length - each.sourceLine.trimStart().length;
  const rows = [
    ["types", each.operandTypes.join(", ") + (each.resultType ? ` → ${each.resultType}` : "")],
    ["becomes", each.reason === "error" ? "" : oneLine(each.lowered ?? "")],
    ["why", `${each.reason}: ${each.detail}`],
    ["Python", each.python.join(", then ")],
  ];
  return [
    `${path}:${each.line}:${each.column}`,
    `  ${each.sourceLine.trim().replaceAll("\t", " ")}`,
    `  ${" ".repeat(Math.max(0, each.column - 1 - indent))}^`,
    ...rows.filter(([, value]) => value).map(([label, value]) => `  ${label.padEnd(8)} ${value}`),
  ].join("\n");
}

export function explainFile(args: string[]): number {
  const { values, positionals } = parseFlags({
    args,
    allowPositionals: true,
    options: { ...PROJECT_FLAG, json: { type: "boolean" }, lowered: { type: "boolean" } },
  });
  if (positionals.length > 1) throw new UsageError("Name one file.");
  const [, path = positionals[0], lineText] =
    /^(.*?):(\d+)(?::\d+)?$/.exec(positionals[0] ?? "") ?? [];
  const fileName = existingFile(path);
  const line = lineText === undefined ? undefined : Number(lineText);
  if (values.lowered && (values.json || line !== undefined))
    throw new UsageError("--lowered prints the whole file, so it takes neither --json nor a line.");

  const workspace = new Workspace({
    directory: dirname(fileName),
    tsconfig: values.project && relative(dirname(fileName), values.project),
  });
  try {
    const { compilation, file } = values.lowered
      ? checkedModule(workspace, fileName)
      : workspace.module(fileName);
    const text = compilation.project.text(fileName);
    const syntaxErrors = compilation.syntaxErrors(fileName);
    if (syntaxErrors.length > 0) throw new SourceError(syntaxErrors, text);
    if (values.lowered) {
      process.stdout.write(file?.lowered?.text ?? text);
      return 0;
    }
    const { count } = new Lines(text.trimEnd());
    if (line !== undefined && (line < 1 || line > count))
      throw new UsageError(`'${path}' has lines 1 to ${count}, not ${line}.`);
    const sites = explain(compilation, fileName, line);
    const none =
      line === undefined
        ? `No operator in ${path} is overloaded. To see why one stayed native, add its line: ${path}:1`
        : `Line ${line} has no operator that the protocol covers.`;
    console.log(
      values.json
        ? JSON.stringify({ file: fileName, sites }, null, 2)
        : sites.map((site) => describe(path, site)).join("\n\n") || none,
    );
    return sites.some(({ reason }) => reason === "error") ? 1 : 0;
  } finally {
    workspace.close();
  }
}
