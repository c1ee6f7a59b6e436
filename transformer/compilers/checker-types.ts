// The core's questions about types, answered by a checker.

import type ts from "typescript";
import { memo } from "../core/memo.js";
import type { OperandType } from "../core/types.js";
import { overloadsOf } from "./overloads.js";
import { TypeFacts } from "./type-facts.js";
import { TypeMember } from "./type-member.js";

/** The types of one checker. */
export class CheckerTypes extends TypeFacts {
  private readonly operands = new Map<ts.Type, OperandType>();

  operand(type: ts.Type): OperandType {
    return memo(this.operands, type, () => {
      const { checker, TypeFlags } = this.dialect;
      const resolved = this.constraintOf(type);
      // A type parameter stands for itself, since a method may ask for exactly that type.
      const members =
        resolved.flags & TypeFlags.Union
          ? this.alternativesOf(resolved).map((part) => new TypeMember(this, part, part))
          : [new TypeMember(this, type, resolved)];
      return {
        members: type.flags & TypeFlags.Never ? [] : members,
        tagged: members.some(({ tagged }) => tagged),
        get text() {
          return checker.typeToString(checker.getBaseTypeOfLiteralType(type));
        },
        asMethod: () => ({ optional: false, origin: type, overloads: overloadsOf(this, type) }),
      };
    });
  }
}
