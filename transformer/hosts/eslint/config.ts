// `ts-dunder/eslint`: a flat configuration, to spread after typescript-eslint's.
import { Linting } from "./linting.js";
import type { FlatConfig } from "./types.js";

const linting = new Linting();

// `files` would make ESLint lint files that it leaves alone today.
const config: FlatConfig[] = [
  {
    name: "ts-dunder/types",
    ignores: [(path: string) => !linting.isTyped(path)],
    languageOptions: { parser: linting.parser },
  },
  {
    name: "ts-dunder/operators",
    ignores: [(path: string) => !/\.[cm]?[jt]sx?$/.test(path)],
    processor: linting.processor,
  },
];

export = config;
