import type ts from "typescript";
import type { Member, Overload } from "../core/types.js";
import type { TypeFacts } from "./type-facts.js";

/** A member with the compiler's own type behind it. */
export interface TypedMember extends Member {
  readonly type: ts.Type;
  readonly apparent: ts.Type;
}

const CALL = 0 satisfies ts.SignatureKind.Call;
const NO_TRUNCATION = 1 satisfies ts.TypeFormatFlags.NoTruncation;

/** A method typed `any` takes anything and may return anything. */
const UNTYPED: Overload = {
  requiredParameters: 0,
  allowedParameters: Number.POSITIVE_INFINITY,
  generic: false,
  declines: "maybe",
  returns: "any",
  accepts: () => true,
};

export function overloadsOf(types: TypeFacts, method: ts.Type): Overload[] {
  const { checker } = types.dialect;
  if (types.kindOf(method) === "any") return [UNTYPED];
  return checker
    .getSignaturesOfType(checker.getNonNullableType(method), CALL)
    .map((signature) => new SignatureOverload(types, signature));
}

class SignatureOverload implements Overload {
  readonly requiredParameters: number;
  readonly allowedParameters: number;
  readonly generic: boolean;
  readonly declines: Overload["declines"];
  readonly returns: Overload["returns"];
  private readonly accepted = new Map<ts.Type, boolean>();

  constructor(
    private readonly types: TypeFacts,
    private readonly signature: ts.Signature,
  ) {
    const { dialect } = types;
    const { checker, TypeFlags } = dialect;
    const parameters = signature
      .getParameters()
      .map((symbol) => dialect.declarationOf(symbol) as ts.ParameterDeclaration | undefined);
    this.requiredParameters = parameters.filter(
      (parameter) =>
        parameter && !parameter.dotDotDotToken && !checker.isOptionalParameter(parameter),
    ).length;
    this.allowedParameters = parameters.some((parameter) => parameter?.dotDotDotToken)
      ? Number.POSITIVE_INFINITY
      : parameters.length;
    this.generic = (signature.typeParameters?.length ?? 0) > 0;

    const results = types.alternativesOf(checker.getReturnTypeOfSignature(signature));
    const isDecline = (type: ts.Type): boolean =>
      (type.flags & TypeFlags.UniqueESSymbol) !== 0 &&
      (type as ts.UniqueESSymbolType).escapedName === types.keyOf("notImplemented");
    // An inferred return type widens a lone `NotImplemented` to `symbol`.
    const answers = results.filter(
      (type) => !isDecline(type) && !(type.flags & TypeFlags.ESSymbol),
    );
    const isOpen = answers.some(({ flags }) => flags & (TypeFlags.Any | TypeFlags.Unknown));
    this.declines = results.every(isDecline)
      ? "always"
      : isOpen || answers.length < results.length
        ? "maybe"
        : "never";
    if (answers.some(({ flags }) => flags & TypeFlags.Any)) this.returns = "any";
    else if (answers.every(({ flags }) => flags & (TypeFlags.BooleanLike | TypeFlags.Never)))
      this.returns = "boolean";
    else
      this.returns = answers.every(({ flags }) => flags & (TypeFlags.Void | TypeFlags.Undefined))
        ? "nothing"
        : "other";
  }

  accepts(argument: Member, contextual: boolean): boolean {
    const member = argument as TypedMember;
    if (this.allowedParameters === 0) return false;
    if (contextual) return this.takes(member, this.signature.getTypeParameterAtPosition(0), true);
    let accepted = this.accepted.get(member.type);
    if (accepted === undefined) {
      accepted = this.takes(member, this.signature.getTypeParameterAtPosition(0), false);
      this.accepted.set(member.type, accepted);
    }
    return accepted;
  }

  /**
   * Assignability settles a plain parameter. One that depends on inference is judged by its outline, and the
   * compiler has the last word when it checks the call.
   */
  private takes(argument: TypedMember, parameter: ts.Type, contextual: boolean): boolean {
    const { checker, TypeFlags } = this.types.dialect;
    if (checker.isTypeAssignableTo(argument.type, parameter)) return true;
    if (!contextual && !this.dependsOnInference(parameter)) return false;
    if (parameter.flags & TypeFlags.Union)
      return this.types
        .alternativesOf(parameter)
        .some((part) => this.takes(argument, part, contextual));
    if (parameter.flags & TypeFlags.Instantiable) {
      const constraint = checker.getBaseConstraintOfType(parameter);
      return !constraint || constraint === parameter
        ? this.dependsOnInference(parameter)
        : this.takes(argument, constraint, contextual);
    }
    if (this.types.kindOf(parameter) !== argument.kind) return false;
    return argument.kind !== "object" || this.hasOutlineOf(argument, parameter);
  }

  private dependsOnInference(parameter: ts.Type): boolean {
    if (!this.generic) return false;
    const { checker } = this.types.dialect;
    const words = new Set(
      checker.typeToString(parameter, undefined, NO_TRUNCATION).split(/[^\p{ID_Continue}$]+/u),
    );
    return (this.signature.getTypeParameters() ?? []).some((typeParameter) =>
      words.has(checker.typeToString(typeParameter)),
    );
  }

  private hasOutlineOf(argument: TypedMember, parameter: ts.Type): boolean {
    const { checker, SymbolFlags } = this.types.dialect;
    const isCallable = (type: ts.Type): boolean =>
      checker.getSignaturesOfType(type, CALL).length > 0;
    if (isCallable(parameter)) return isCallable(argument.apparent);
    // An array literal gains a tuple's numbered properties from its context.
    const required = checker
      .getPropertiesOfType(parameter)
      .filter(
        ({ flags, escapedName }) =>
          !(flags & SymbolFlags.Optional) && !/^\d+$/.test(escapedName as string),
      );
    return required.every(({ escapedName }) => argument.declares(escapedName as string));
  }
}
