// From an operator to the methods that it calls, and back.
import type ts from "typescript";
import { callsOf, isTest } from "../../core/explain.js";
import type { FileState } from "../../core/file-state.js";
import type { Site } from "../../core/sites/site.js";
import type { Analysis } from "./editor-session.js";
import { toTextSpan } from "./positions.js";

export interface CalledMethod {
  readonly name: string;
  readonly owner: string;
  /** The overload that the call resolves to, where there is one call. */
  readonly declaration: ts.NamedDeclaration;
  readonly signature: ts.Signature | undefined;
}

export interface Operator {
  readonly file: FileState;
  readonly site: Site;
}

/** A truth test has no token of its own: pointing at it is pointing at its operand. */
export function operatorAt(
  { files }: Analysis,
  fileName: string,
  position: number,
): Operator | undefined {
  const file = files.get(fileName);
  const isCalled = (site: Site): boolean =>
    ["direct", "dispatch"].includes(file?.decisions.get(site)?.kind ?? "");
  const site = file?.source.sites.find(
    (each) =>
      !isTest(each) && each.at.start <= position && position < each.at.end && isCalled(each),
  );
  return file && site && { file, site };
}

function resolvedSignature(
  { typescript, view }: Analysis,
  { file, site }: Operator,
  name: string,
): ts.Signature | undefined {
  const { lowered, source } = file;
  for (const { lowered: start, length, site: owner } of lowered?.mapping.segments ?? []) {
    const key =
      owner === site
        ? (lowered?.text.slice(start, start + length).indexOf(`.${name}](`) ?? -1)
        : -1;
    if (key < 0) continue;
    const parenthesis = start + key + name.length + 2;
    const [call] = view.nodesAt(source.fileName, [{ start: parenthesis, end: parenthesis + 1 }]);
    if (typescript.isCallExpression(call))
      return view.program.getTypeChecker().getResolvedSignature(call);
  }
  return undefined;
}

export function methodsOf(analysis: Analysis, operator: Operator): CalledMethod[] {
  const { typescript, view } = analysis;
  const { file, site } = operator;
  const decision = file.decisions.get(site);
  return (decision ? callsOf(site, decision) : []).flatMap(({ method: name, side }) => {
    const index = side === "left" ? 0 : 1;
    const members = site.operands[index]
      ? view.typesAt([
          { fileName: file.source.fileName, spans: [file.operandSpan(site, index)] },
        ])[0][0].members
      : [];
    return members.flatMap((member): CalledMethod[] => {
      const origin = member.method(name)?.origin as ts.NamedDeclaration | undefined;
      if (!origin?.name || typeof origin.name === "string") return [];
      const resolved =
        members.filter(({ tagged }) => tagged).length === 1
          ? resolvedSignature(analysis, operator, name)
          : undefined;
      const overload =
        resolved?.declaration &&
        typescript.isFunctionLike(resolved.declaration) &&
        resolved.declaration.name
          ? (resolved.declaration as ts.NamedDeclaration)
          : origin;
      const signature =
        resolved ?? view.program.getTypeChecker().getTypeAtLocation(origin).getCallSignatures()[0];
      return [{ name, owner: member.text, declaration: overload, signature }];
    });
  });
}

export function hoverOf(analysis: Analysis, operator: Operator): ts.QuickInfo | undefined {
  const { typescript, view } = analysis;
  const checker = view.program.getTypeChecker();
  const methods = methodsOf(analysis, operator);
  if (methods.length === 0) return undefined;
  const lines = methods.map(
    ({ name, owner, signature }) =>
      `(method) ${owner}[Symbol.${name}]${signature ? checker.signatureToString(signature) : ""}`,
  );
  const documented = methods.flatMap(({ signature, declaration }) => [
    signature,
    checker.getSymbolAtLocation(declaration.name as ts.Node),
  ]);
  return {
    kind: typescript.ScriptElementKind.memberFunctionElement,
    kindModifiers: "",
    textSpan: toTextSpan(operator.site.at),
    displayParts: [{ kind: "text", text: lines.join("\n") }],
    documentation: documented
      .map((each) => each?.getDocumentationComment(checker) ?? [])
      .find((parts) => parts.length > 0),
    tags: methods[0].signature?.getJsDocTags(),
  };
}

export function definitionOf(
  { typescript, positions }: Analysis,
  declaration: ts.NamedDeclaration,
): ts.DefinitionInfo {
  const spanOf = (node: ts.Node): ts.TextSpan => ({
    start: node.getStart(),
    length: node.getWidth(),
  });
  const name = declaration.name as ts.Node;
  return positions.place({
    fileName: declaration.getSourceFile().fileName,
    textSpan: spanOf(name),
    contextSpan: spanOf(declaration),
    kind: typescript.ScriptElementKind.memberFunctionElement,
    name: name.getText(),
    containerKind: typescript.ScriptElementKind.unknown,
    containerName: (declaration.parent as ts.NamedDeclaration).name?.getText() ?? "",
  });
}

/** The protocol method whose key is at this position, or that the operator here calls. */
export function methodAt(
  analysis: Analysis,
  fileName: string,
  position: number,
): ts.NamedDeclaration | undefined {
  const { typescript, view, positions } = analysis;
  const operator = operatorAt(analysis, fileName, position);
  if (operator) return methodsOf(analysis, operator)[0]?.declaration;
  const offset = positions.token(fileName, position);
  const [node] = view.nodesAt(fileName, [{ start: offset, end: offset + 1 }]);
  const member = [node, node.parent?.parent, node.parent?.parent?.parent].find((each) => {
    const name = (each as ts.NamedDeclaration | undefined)?.name;
    return (
      name &&
      typescript.isComputedPropertyName(name) &&
      name.getStart() <= offset &&
      offset < name.end &&
      /^\[\s*Symbol\./.test(name.getText())
    );
  });
  return member as ts.NamedDeclaration | undefined;
}

/** The operators that may call a method, through any of its overloads. */
export function callersOf(analysis: Analysis, method: ts.NamedDeclaration): ts.ReferenceEntry[] {
  const key = (method.name as ts.Node).getText();
  const isSame = (other: ts.NamedDeclaration): boolean =>
    other.parent === method.parent && other.name?.getText() === key;
  return [...analysis.files].flatMap(([fileName, file]) =>
    [...file.decisions]
      .filter(([site, decision]) =>
        callsOf(site, decision).some(({ method: name }) => key.includes(`.${name}`)),
      )
      .filter(([site]) =>
        methodsOf(analysis, { file, site }).some(({ declaration }) => isSame(declaration)),
      )
      .map(([site]) => ({ fileName, textSpan: toTextSpan(site.at), isWriteAccess: false })),
  );
}
