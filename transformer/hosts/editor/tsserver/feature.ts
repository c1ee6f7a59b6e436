import type ts from "typescript";
import type { Analysis } from "./editor-session.js";

type Service = ts.LanguageService;

/** Methods of the language service, each with the analysis before its own parameters. */
export type Features = {
  [Name in keyof Service]?: Service[Name] extends (...parameters: infer Parameters) => infer Result
    ? (analysis: Analysis, ...parameters: Parameters) => Result
    : never;
};
