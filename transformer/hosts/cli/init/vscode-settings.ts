import { join } from "node:path";
import { parseJson, setJson } from "./json-edits.js";
import type { Plan } from "./plan.js";

/** Microsoft's TypeScript 7 server would mark every operator. */
const FOR_SERVER = {
  "js/ts.experimental.useTsgo": false,
  "typescript.experimental.useTsgo": false,
};

/** tsserver looks for plugins beside its own installation. */
const FOR_PLUGIN = {
  "typescript.tsdk": "node_modules/typescript/lib",
  "typescript.enablePromptUseWorkspaceTsdk": true,
};

export function addVsCodeSettings(plan: Plan, directory: string, hasPlugins: boolean): void {
  const path = join(directory, ".vscode/settings.json");
  let text = plan.read(path) ?? "{}\n";
  const present = parseJson<Record<string, unknown>>(path, text);
  for (const [key, value] of Object.entries({ ...FOR_SERVER, ...(hasPlugins && FOR_PLUGIN) }))
    if (present[key] !== value) text = setJson(text, [key], value);
  plan.write(path, text, "the editor's settings");
}
