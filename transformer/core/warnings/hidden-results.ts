// `user.perm & Perm.Write` is `any` if `user` is, so the checker lets it pass for a boolean or a number. It is neither.

import {
  type BinaryName,
  isComparison,
  reflectionOf,
} from "../../../runtime/protocol/operators.js";
import { type FileProblem, hiddenResult } from "../diagnostics.js";
import { memo } from "../memo.js";
import { namePattern } from "../name-pattern.js";
import { isTruthSite, type Site, type Span } from "../sites/site.js";
import type { OperandType } from "../types.js";
import type { Decision, Decisions } from "./decision.js";
import { type DecisionContext, hasTruth, isAny, isNullish, type Question } from "./question.js";
import { askingTruth } from "./warnings.js";

/** What the tagged operand's method says that an operator gives. */
interface Hidden {
  readonly type: OperandType;
  readonly name: string;
}

/** An expression, and the part of it that a warning marks. */
type Place = Span & { readonly at: Span };

const keyOf = ({ start, end }: Span): string => `${start} ${end}`;

const NUMBER = /^-?\d/;
const DECLARED_NAME = /\b(?:const|let)\s+([\w$]+)\s*=\s*$/;
const END_OF_STATEMENT = /^\s*;|^ *\r?\n/;

function declaredResult(question: Question, name: BinaryName): Hidden | undefined {
  const index = question.types.findIndex(({ tagged }) => tagged);
  const results = (question.types[index]?.members ?? [])
    .flatMap((member) =>
      [name, reflectionOf(name)].flatMap((each) => member.method(each)?.overloads ?? []),
    )
    .map(({ result }) => result);
  return results.length > 0 && results.every(({ tagged }) => tagged)
    ? { type: results[0], name: question.nameOf(index, results[0]) }
    : undefined;
}

/** Finds the operators of one file whose tagged results are typed `any`, and warns where one is mistaken. */
export class HiddenResults {
  private readonly declared = new Map<Site, Hidden | undefined>();

  /** `written` are the decisions that the text under question was lowered with. */
  constructor(
    private readonly context: DecisionContext,
    private readonly written: Decisions,
  ) {}

  note(question: Question, decision: Decision): void {
    const { site } = question;
    if (decision.kind !== "dispatch" || decision.typed !== "any") return;
    if (site.kind === "unary") this.declared.set(site, undefined);
    if (site.kind === "binary" && !isComparison(site.name))
      this.declared.set(site, declaredResult(question, site.name as BinaryName));
  }

  warnings(): FileProblem[] {
    if (this.declared.size === 0) return [];
    const users = new Map<string, Site[]>();
    for (const site of this.context.source.sites)
      for (const operand of site.operands)
        memo(users, keyOf(operand.site ?? operand), () => []).push(site);
    return [...this.declared.keys()].flatMap((site) => {
      const hidden = this.resultOf(site);
      if (!hidden) return [];
      return [site, ...this.readsOf(site)].flatMap((place) => {
        const around = users.get(keyOf(place)) ?? [];
        return [...this.comparisons(hidden, around), ...this.conversions(hidden, place, around)];
      });
    });
  }

  private resultOf(site: Site | undefined): Hidden | undefined {
    if (!site || !this.declared.has(site)) return undefined;
    const [left, right] = site.operands;
    return this.declared.get(site) ?? this.resultOf(left.site) ?? this.resultOf(right?.site);
  }

  /** Where the variable that the site initialises is read, while it is still `any`. */
  private readsOf({ start, end }: Site): Place[] {
    const { text } = this.context.source;
    const name =
      END_OF_STATEMENT.test(text.substr(end, 8)) &&
      DECLARED_NAME.exec(text.slice(Math.max(0, start - 80), start))?.[1];
    if (!name) return [];
    const read = new RegExp(
      String.raw`(?<=(?:\breturn|[(,:={;&|?])\s*)${namePattern(name)}(?=\s*(?:[;,)}]|[=!]=|$))`,
      "gm",
    );
    read.lastIndex = end;
    const spans = Array.from(text.matchAll(read), ({ index }) => ({
      start: index,
      end: index + name.length,
    }));
    const types = spans.length > 0 ? this.context.typesOf(spans) : [];
    return spans.filter((_, index) => isAny(types[index])).map((span) => ({ ...span, at: span }));
  }

  /** `!== 0`, which an object always passes, and `!= 0` where no `eq` takes a number. */
  private comparisons({ type, name }: Hidden, users: readonly Site[]): FileProblem[] {
    const { source, one } = this.context;
    const takesNumbers = (): boolean =>
      type.members.some((member) =>
        member.method("eq")?.overloads.some((each) => each.accepts(one().members[0], false)),
      );
    const isMistaken = (user: Site): boolean =>
      user.operands.some(
        ({ form, start, end }) => form === "literal" && NUMBER.test(source.text.slice(start, end)),
      ) &&
      (user.kind === "identity" ||
        (user.kind === "binary" && (user.name === "eq" || user.name === "ne") && !takesNumbers()));
    const problem = hiddenResult(
      name,
      "No number equals it. Test it by itself, or compare two such values.",
    );
    return users
      .filter(isMistaken)
      .map(({ at }) => ({ ...problem, start: at.start, end: at.end, fixes: [] }));
  }

  private conversions({ type, name }: Hidden, place: Place, users: readonly Site[]): FileProblem[] {
    const test = users.find((user) => isTruthSite(user) && this.written.has(user));
    // A false left operand is the value of the whole `&&`. Any other test gives a real boolean, or a true value.
    if (test && test.kind !== "and") return [];
    const expected = (this.context.expectedOf(test ?? place)?.members ?? []).filter(
      (member) => !isNullish(member) && !member.declares("then"),
    );
    const kind = expected[0]?.kind;
    if (
      (kind !== "boolean" && kind !== "number") ||
      expected.some((member) => member.kind !== kind)
    )
      return [];
    const isTest = kind === "boolean" && hasTruth(type);
    const remedy = isTest ? "Write Boolean(…) around it." : "Convert it.";
    const problem = hiddenResult(
      name,
      `It is taken for a ${kind} here, and so is always true. ${remedy}`,
    );
    const fixes = isTest ? [askingTruth(place)] : [];
    return [{ ...problem, start: place.at.start, end: place.at.end, fixes }];
  }
}
