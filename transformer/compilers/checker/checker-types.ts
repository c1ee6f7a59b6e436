// checker/ answers the core's questions about types and imports. Checkers and syntax trees have nearly one shape in
// every version, so all the compilers share it.
import type ts from "typescript";
import type { Syntax } from "../../core/sites/syntax.js";
import type { Method, OperandType, Overload } from "../../core/types.js";
import { memo } from "../../util/memo.js";
import { overloadsOf, SignatureOverload } from "./overloads.js";
import { TypeFacts } from "./type-facts.js";
import { TypeMember } from "./type-member.js";

/** The types of one checker. */
export class CheckerTypes extends TypeFacts {
  private readonly operands = new Map<ts.Type, OperandType>();

  overloadOfCall({ kinds }: Syntax, node: ts.Node): Overload | undefined {
    const signature =
      node.kind === kinds.CallExpression &&
      this.dialect.checker.getResolvedSignature(node as ts.CallExpression);
    return signature ? new SignatureOverload(this, signature) : undefined;
  }

  expectedOf(node: ts.Node): OperandType | undefined {
    const type = this.dialect.checker.getContextualType(node as ts.Expression);
    return type && this.operand(type);
  }

  operand(type: ts.Type): OperandType {
    return memo(this.operands, type, () => {
      const { TypeFlags } = this.dialect;
      // A type parameter stands for itself, since a method may ask for exactly that type.
      const parts = this.alternativesOf(type).map((part) => ({
        part,
        resolved: this.constraintOf(part),
      }));
      const members = parts.flatMap(({ part, resolved }) =>
        resolved.flags & TypeFlags.Union
          ? this.alternativesOf(resolved).map((each) => new TypeMember(this, each, each))
          : new TypeMember(this, part, resolved),
      );
      const generic = parts.filter(({ part, resolved }) => part !== resolved);
      const textOf = (): string => this.textOf(type);
      let method: Method | undefined;
      return {
        members: type.flags & TypeFlags.Never ? [] : members,
        tagged: members.some(({ tagged }) => tagged),
        generic:
          generic.length === 0
            ? "no"
            : generic.every(({ resolved }) => resolved.flags & TypeFlags.Union)
              ? "union"
              : "single",
        get text() {
          return textOf();
        },
        asMethod: () => {
          method ??= { optional: false, origin: type, overloads: overloadsOf(this, type) };
          return method;
        },
      };
    });
  }
}
