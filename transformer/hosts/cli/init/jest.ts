// Adds the source transformer to the configuration of ts-jest.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { type ConfigFile, type Node, UnknownShape } from "./config-file.js";
import { parseJson, setJson } from "./json-edits.js";
import type { Package } from "./package.js";
import type { Plan } from "./plan.js";
import { editConfig } from "./tool-configs.js";

const TRANSFORMER = "ts-dunder/source-transformer";
const OPTIONS = { astTransformers: { before: [TRANSFORMER] }, diagnostics: false };
const OPTIONS_AS_CODE = `{ astTransformers: { before: ["${TRANSFORMER}"] }, diagnostics: false }`;
const TRANSFORM_AS_CODE = `transform: { "^.+\\\\.tsx?$": ["ts-jest", ${OPTIONS_AS_CODE}] }`;

interface JestConfig {
  readonly preset?: string;
  readonly transform?: Record<string, string | [string, object]>;
}

function editJestCode(file: ConfigFile): void {
  for (const config of file.objectsOf(file.exported)) {
    const transform = file.property(config, "transform");
    const rules = transform?.properties?.flatMap(({ value }) =>
      (value as Node | undefined)?.value === "ts-jest" ? (value as Node) : [],
    );
    for (const rule of rules ?? []) file.wrap(rule, "[", `, ${OPTIONS_AS_CODE}]`);
    if (rules?.length) continue;
    if (transform || file.property(config, "preset")?.value !== "ts-jest") throw new UnknownShape();
    file.prepend(config, TRANSFORM_AS_CODE);
  }
}

function editJestJson(plan: Plan, path: string, location: string[]): void {
  let text = plan.read(path) as string;
  if (text.includes(TRANSFORMER)) return;
  const whole = parseJson<JestConfig & { jest: JestConfig }>(path, text);
  const { preset, transform } = location.length > 0 ? whole.jest : whole;
  const rules = Object.entries(transform ?? (preset === "ts-jest" ? { "^.+\\.tsx?$": preset } : {}))
    .map(([pattern, rule]) => [pattern, ...[rule].flat()] as [string, string, object?])
    .filter(
      ([, name, options]) => name === "ts-jest" && !(options && "astTransformers" in options),
    );
  for (const [pattern, name, options] of rules)
    text = setJson(text, [...location, "transform", pattern], [name, { ...options, ...OPTIONS }]);
  if (rules.length > 0) plan.write(path, text, TRANSFORMER);
  else plan.left.push(`Found ts-jest. In its configuration, add:\n    ${TRANSFORM_AS_CODE}`);
}

export function configureJest(plan: Plan, own: Package): void {
  if (!own.has("ts-jest")) return;
  for (const path of own.files(/^jest\.config\.[cm]?[jt]s$/))
    editConfig(plan, path, TRANSFORMER, editJestCode, [TRANSFORM_AS_CODE]);
  for (const path of ["jest.config.json", "test/jest-e2e.json"]
    .map((name) => join(own.directory, name))
    .filter(existsSync))
    editJestJson(plan, path, []);
  if (own.manifest.jest) editJestJson(plan, own.manifestPath, ["jest"]);
}
