import type ts from "typescript";
import { untypedKey } from "../diagnostics.js";
import type { ProjectFlows } from "../flows/project-flows.js";
import { SymbolSpellings } from "../sites/symbol-spellings.js";
import { type Decision, failed, NATIVE } from "./decision.js";
import type { Question } from "./question.js";

/** Refuses a computed key that holds a protocol symbol, but that TypeScript does not take for one. */
export function decideKey(question: Question, flows: ProjectFlows): Decision {
  const { scopes, source } = question.context;
  const spellings = new SymbolSpellings(scopes);
  const key = scopes.syntax.unwrap(question.nodeOf(0));
  const isAlias = (): boolean => {
    const { module, name = "" } = scopes.originOf(key) ?? {};
    if (module !== undefined)
      return flows
        .filesSeenBy(source.fileName)
        .some((file) => file.source.exportedSymbols.has(name));
    return (
      key.kind === scopes.syntax.kinds.Identifier &&
      spellings.isAlias(scopes.declarationOf(key as ts.Identifier))
    );
  };
  const isProtocolSymbol =
    spellings.isSpelledOut(key) || (question.types[0]?.members[0]?.isWideSymbol() && isAlias());
  return isProtocolSymbol ? failed(untypedKey(question.quote(0))) : NATIVE;
}
