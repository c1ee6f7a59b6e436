// The parts of ESLint's interfaces that we use. Our declarations must not need ESLint's own.

export interface LintFix {
  range: [number, number];
  text: string;
}

/** Lines and columns count from 1. */
export interface LintMessage {
  ruleId: string | null;
  line: number;
  column: number;
  endLine?: number;
  endColumn?: number;
  fix?: LintFix;
  suggestions?: { fix: LintFix }[];
}

interface Meta {
  name: string;
  version: string;
}

export interface Parser {
  meta: Meta;
  parseForESLint(text: string, options?: unknown): { ast: unknown };
}

export interface FlatConfig {
  name: string;
  // biome-ignore lint/suspicious/noExplicitAny: ESLint takes functions here, and its types allow only strings.
  ignores?: any[];
  languageOptions?: { parser: Parser };
  settings?: Record<string, unknown>;
}
