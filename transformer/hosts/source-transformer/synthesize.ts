import type ts from "typescript";
import type { TypeScript } from "../../compilers/host-compiler.js";

/** Rebuilds one node of generated syntax with the factory, its children through `convert`. Types are dropped. */
export function synthesize(
  typescript: TypeScript,
  factory: ts.NodeFactory,
  node: ts.Node,
  convert: <T extends ts.Node>(child: T) => T,
): ts.Node {
  const is = typescript;
  const all = <T extends ts.Node>(nodes: readonly T[] = []): T[] => nodes.map(convert);
  const maybe = <T extends ts.Node>(child: T | undefined): T | undefined => child && convert(child);
  const questionDot = (link: { questionDotToken?: ts.Node }): ts.QuestionDotToken | undefined =>
    link.questionDotToken && factory.createToken(is.SyntaxKind.QuestionDotToken);

  if (is.isIdentifier(node)) return factory.createIdentifier(node.text);
  if (is.isStringLiteral(node)) return factory.createStringLiteral(node.text);
  if (is.isNumericLiteral(node)) return factory.createNumericLiteral(node.text);
  if (node.kind === is.SyntaxKind.TrueKeyword) return factory.createTrue();
  if (node.kind === is.SyntaxKind.FalseKeyword) return factory.createFalse();
  if (
    is.isAssertionExpression(node) ||
    is.isSatisfiesExpression(node) ||
    is.isNonNullExpression(node)
  )
    return convert(node.expression);
  if (is.isParenthesizedExpression(node))
    return factory.createParenthesizedExpression(convert(node.expression));
  if (is.isPropertyAccessChain(node))
    return factory.createPropertyAccessChain(
      convert(node.expression),
      questionDot(node),
      convert(node.name),
    );
  if (is.isPropertyAccessExpression(node))
    return factory.createPropertyAccessExpression(convert(node.expression), convert(node.name));
  if (is.isElementAccessChain(node))
    return factory.createElementAccessChain(
      convert(node.expression),
      questionDot(node),
      convert(node.argumentExpression),
    );
  if (is.isElementAccessExpression(node))
    return factory.createElementAccessExpression(
      convert(node.expression),
      convert(node.argumentExpression),
    );
  if (is.isCallChain(node))
    return factory.createCallChain(
      convert(node.expression),
      questionDot(node),
      undefined,
      all(node.arguments),
    );
  if (is.isCallExpression(node))
    return factory.createCallExpression(convert(node.expression), undefined, all(node.arguments));
  if (is.isNewExpression(node))
    return factory.createNewExpression(convert(node.expression), undefined, all(node.arguments));
  if (is.isBinaryExpression(node))
    return factory.createBinaryExpression(
      convert(node.left),
      node.operatorToken.kind,
      convert(node.right),
    );
  if (is.isPrefixUnaryExpression(node))
    return factory.createPrefixUnaryExpression(node.operator, convert(node.operand));
  if (is.isConditionalExpression(node))
    return factory.createConditionalExpression(
      convert(node.condition),
      undefined,
      convert(node.whenTrue),
      undefined,
      convert(node.whenFalse),
    );
  if (is.isArrayLiteralExpression(node))
    return factory.createArrayLiteralExpression(all(node.elements));
  if (is.isSpreadElement(node)) return factory.createSpreadElement(convert(node.expression));
  if (is.isObjectLiteralExpression(node))
    return factory.createObjectLiteralExpression(all(node.properties));
  if (is.isPropertyAssignment(node))
    return factory.createPropertyAssignment(convert(node.name), convert(node.initializer));
  if (is.isArrowFunction(node))
    return factory.createArrowFunction(
      undefined,
      undefined,
      all(node.parameters),
      undefined,
      undefined,
      convert(node.body),
    );
  if (is.isParameter(node))
    return factory.createParameterDeclaration(undefined, undefined, convert(node.name));
  if (is.isArrayBindingPattern(node)) return factory.createArrayBindingPattern(all(node.elements));
  if (is.isBindingElement(node))
    return factory.createBindingElement(undefined, undefined, convert(node.name));
  if (is.isVariableDeclaration(node))
    return factory.createVariableDeclaration(
      convert(node.name),
      undefined,
      undefined,
      maybe(node.initializer),
    );
  if (is.isVariableStatement(node))
    return factory.createVariableStatement(
      undefined,
      factory.createVariableDeclarationList(
        all(node.declarationList.declarations),
        is.NodeFlags.Const,
      ),
    );
  if (is.isBlock(node)) return factory.createBlock(all(node.statements));
  if (is.isExpressionStatement(node))
    return factory.createExpressionStatement(convert(node.expression));
  if (is.isReturnStatement(node)) return factory.createReturnStatement(maybe(node.expression));
  if (is.isThrowStatement(node)) return factory.createThrowStatement(convert(node.expression));
  if (is.isIfStatement(node))
    return factory.createIfStatement(
      convert(node.expression),
      convert(node.thenStatement),
      maybe(node.elseStatement),
    );
  if (is.isSwitchStatement(node))
    return factory.createSwitchStatement(convert(node.expression), convert(node.caseBlock));
  if (is.isCaseBlock(node)) return factory.createCaseBlock(all(node.clauses));
  if (is.isCaseClause(node))
    return factory.createCaseClause(convert(node.expression), all(node.statements));
  if (is.isNamespaceImport(node)) return factory.createNamespaceImport(convert(node.name));
  if (is.isImportClause(node))
    return factory.createImportClause(undefined, undefined, maybe(node.namedBindings));
  if (is.isImportDeclaration(node))
    return factory.createImportDeclaration(
      undefined,
      maybe(node.importClause),
      convert(node.moduleSpecifier),
    );
  if (is.isExternalModuleReference(node))
    return factory.createExternalModuleReference(convert(node.expression));
  if (is.isImportEqualsDeclaration(node))
    return factory.createImportEqualsDeclaration(
      undefined,
      false,
      convert(node.name),
      convert(node.moduleReference),
    );
  if (is.isEmptyStatement(node)) return factory.createEmptyStatement();
  throw new Error(
    `ts-dunder cannot rebuild a ${is.SyntaxKind[node.kind]} for a source transformer. Please report this, and use 'ts-dunder build' meanwhile.`,
  );
}
