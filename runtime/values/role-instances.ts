// Makes the objects of role classes. Equal roles of one class are one object, unless a subclass keeps state of its own.
import { type Bits, interner } from "./interner.js";
import type { AnyFlags } from "./named-flags.js";
import { type Grants, KIND, type RoleKind } from "./role-kind.js";

type RoleConstructor = abstract new (...parameters: never[]) => object;

// biome-ignore lint/suspicious/noExplicitAny: a kind is invariant, so no other type stands for every kind
type AnyKind = RoleKind<any>;

/** The interner of each class, or nothing for a class that cannot share its instances. */
const interners = new WeakMap<object, ((bits: Bits) => object) | undefined>();

/** Marks a construction as the trial of `canShare`, and carries the object to hand out. */
class Trial {
  constructor(readonly instance: object) {}
}

let isInTrial = false;

function blank(type: RoleConstructor, kind: AnyKind, bits: Bits): object {
  const { set, text } = kind.flags.from(bits);
  return Object.freeze(
    Object.assign(Object.create(type.prototype), { set, text, bits, [KIND]: kind.self }),
  );
}

/**
 * A class can share its instances if it has no constructor of its own and no private field. JavaScript reveals neither,
 * so one object is constructed twice. Only an implicit constructor passes an extra argument on, and a private field
 * cannot be added to an object a second time.
 */
function canShare(type: RoleConstructor, kind: AnyKind): boolean {
  if (type.length > 0) return false;
  const trial = new Trial(blank(type, kind, 0));
  isInTrial = true;
  try {
    return [1, 2].every(() => Reflect.construct(type, [[], trial]) === trial.instance);
  } catch {
    return false;
  } finally {
    isInTrial = false;
  }
}

/** What `new` gives. `rest` holds the arguments that reached our constructor after the grants. */
export function instanceFor(
  type: RoleConstructor,
  kind: AnyKind,
  grants: Grants<string>,
  [extra]: readonly unknown[],
): object {
  if (extra instanceof Trial) return extra.instance;
  // Ending the trial here keeps the rest of the subclass's constructor from running.
  if (isInTrial) throw new TypeError("the class has a constructor of its own");
  const make = (bits: Bits): object => blank(type, kind, bits);
  if (!interners.has(type)) interners.set(type, canShare(type, kind) ? interner(make) : undefined);
  return (interners.get(type) ?? make)(kind.granted(grants).bits);
}

/**
 * An operator's result, of the same class as `like`. A subclass's constructor sets up its private state, so it goes
 * first. It may ignore or refuse a list of permissions, and then the result is made without it.
 */
export function resultFor(like: object, kind: AnyKind, flags: AnyFlags): object {
  const type = like.constructor as new (grants: string[]) => { readonly bits: Bits };
  const shared = interners.get(type)?.(flags.bits);
  if (shared) return shared;
  try {
    const constructed = new type(flags.names());
    if (constructed.bits === flags.bits) return constructed;
  } catch {}
  return blank(type, kind, flags.bits);
}
