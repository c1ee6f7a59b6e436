// The forms of `|=`, `++` and `||=`, which read a target and write it back.
import type { SiteOf } from "../sites/site.js";
import type { FileScope } from "./file-scope.js";
import { itemOf } from "./item-forms.js";
import { binaryForm, type Overloaded } from "./operator-forms.js";
import { copyOf, type Expression, marked, type Part, temporary } from "./parts.js";
import { type Binding, withArguments, withTemporaries } from "./temporaries.js";
import { heldTest, heldValue } from "./truth-forms.js";

type AssignmentSite = SiteOf<"assign" | "update" | "logical-assign">;

/** A target that can be evaluated twice, once its bindings have been evaluated once. */
interface Place {
  readonly bindings: readonly Binding[];
  /** The target in the user's own text, to be used once. */
  readonly first: readonly Part[];
  readonly again: readonly Part[];
}

function placeOf(scope: FileScope, site: AssignmentSite): Place {
  const [whole] = site.operands;
  const { core, object, key } = site.target;
  const item = scope.itemTargetAt(core);
  const isSimple = (part: typeof key): boolean => !part || ["name", "this", "literal"].includes(part.form);
  if (!object || (!item && isSimple(object) && isSimple(key)))
    return { bindings: [], first: [{ source: whole }], again: copyOf(scope.text, whole) };

  const bindings: Binding[] = [];
  const bind = (hint: string, value: Expression): string => {
    bindings.push({ name: scope.name(hint), value });
    return scope.name(hint);
  };
  const keepsObject = !item && object.form === "this";
  const pieces: (string | { start: number; end: number })[] = [
    keepsObject ? object : bind("object", item ? itemOf(scope, item) : scope.expression(object)),
  ];
  if (item) pieces.push(".value");
  else if (key) pieces.push("[", key.form === "literal" ? key : bind("key", scope.expression(key)), "]");
  else pieces.push({ start: object.end, end: core.end });
  const wrapped = [{ start: whole.start, end: core.start }, ...pieces, { start: core.end, end: whole.end }];
  return {
    bindings,
    first: wrapped.map((piece) => (typeof piece === "string" ? piece : { source: piece })),
    again: wrapped.flatMap((piece) => (typeof piece === "string" ? piece : copyOf(scope.text, piece))),
  };
}

/** A temporary hides `a.b.c` from narrowing, so the read borrows the path's type. */
function narrowedPath(scope: FileScope, site: AssignmentSite, place: Place): Part[] | undefined {
  const [whole] = site.operands;
  return place.bindings.length > 0 && whole.path === "dotted" && !scope.isJavaScript ? copyOf(scope.text, whole) : undefined;
}

function readOf(scope: FileScope, site: AssignmentSite, place: Place): Expression {
  const path = narrowedPath(scope, site, place);
  const [{ form, isReceiver }] = site.operands;
  return {
    parts: [marked(site, 0, path ? ["(", ...place.again, " as typeof ", ...path, ")"] : place.again)],
    isReceiver,
    stability: form === "name" ? "name" : "none",
    suspends: false,
  };
}

const ONE: Expression = { parts: ["1"], isReceiver: false, stability: "constant", suspends: false };

/** get().p |= q  →  { const _object = get(); _object.p = _object.p[Symbol.or](q); } */
export function compoundForm(scope: FileScope, site: SiteOf<"assign" | "update">, decision: Overloaded): Part[] {
  const place = placeOf(scope, site);
  const read = readOf(scope, site, place);
  const right = site.kind === "assign" ? scope.operand(site, 1) : ONE;
  const old: Binding = { name: scope.name("old"), value: read };
  const yieldsOld = site.kind === "update" && site.postfix && site.use === "value";
  const assignment = (left: Expression, operand: Expression): Part[] => [
    ...place.first,
    " = ",
    ...binaryForm(scope, decision, left, operand),
    ...(yieldsOld ? [`, ${old.name}`] : []),
  ];

  const suspends = right.suspends || place.bindings.some(({ value }) => value.suspends);
  if (suspends && place.bindings.length > 0 && site.use !== "statement") {
    const value = { name: scope.name("value"), value: right };
    return withArguments(scope, place.bindings, old, [value], assignment(temporary(old.name), temporary(value.name)));
  }
  if (yieldsOld) return withTemporaries(site.use, [...place.bindings, old], assignment(temporary(old.name), right));
  const parts = assignment(read, right);
  const path = narrowedPath(scope, site, place);
  if (path && site.use === "statement" && !(decision.kind === "direct" && decision.call.side === "left")) {
    // The result may have another type than the path was narrowed to; an assignment that never runs tells the checker.
    parts.push("; if (false as boolean) ", ...path, " = ", ...place.again);
  }
  const form = withTemporaries(site.use, place.bindings, parts);
  return site.kind === "update" && site.use === "value" && place.bindings.length === 0 ? ["(", ...form, ")"] : form;
}

/** x ||= y  →  (test of x ? x : x = y) */
export function logicalAssignmentForm(scope: FileScope, site: SiteOf<"logical-assign">): Part[] {
  const place = placeOf(scope, site);
  const test = heldTest(scope, { ...temporary(""), parts: [marked(site, 0, place.again)] });
  const kept = heldValue(scope, place.again);
  const assigned = ["(", ...place.first, " = ", ...scope.operand(site, 1).parts, ")"];
  const [whenTrue, whenFalse] = site.token === "||=" ? [kept, assigned] : [assigned, kept];
  return withTemporaries(site.use, place.bindings, ["(", ...test, " ? ", ...whenTrue, " : ", ...whenFalse, ")"]);
}
