// eslint/ gives lint rules the true types, and keeps them from mistaking overloaded operators for native ones. This
// file is the entry: a flat configuration, to spread after typescript-eslint's.
import { filterMessages, SETTING } from "./linter-hook.js";
import { Linting } from "./linting.js";
import type { FlatConfig } from "./types.js";

const linting = new Linting();
filterMessages((messages, path, text) => linting.filter(messages, path, text));

// `files` would make ESLint lint files that it leaves alone today.
const config: FlatConfig[] = [
  {
    name: "ts-dunder/types",
    ignores: [(path: string) => !linting.isTyped(path)],
    languageOptions: { parser: linting.parser },
  },
  { name: "ts-dunder/operators", settings: { [SETTING]: true } },
];

export = config;
