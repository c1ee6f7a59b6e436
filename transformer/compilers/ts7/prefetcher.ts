// A round trip to the compiler costs far more than a question, so what will be asked of many types is asked at once.
import type { Sync, Ts7 } from "./api.js";

type Asking = Sync.APIRequestGenerator<readonly Sync.Type[]>;

/** The questions of a batch are the arguments of one call. */
const BATCH_SIZE = 10_000;

/**
 * Fetches, in batches, the facts that tell whether types are tagged or callable. The API caches each on its type,
 * except for a constraint, which is cached here.
 */
export class Prefetcher {
  private readonly seen = new Set<Sync.Type>();
  private readonly called = new Set<Sync.Type>();
  private readonly constraints = new Map<Sync.Type, Sync.Type | undefined>();

  constructor(
    private readonly ts7: Ts7,
    private readonly checker: Sync.Checker,
  ) {}

  constraintOf(type: Sync.Type): Sync.Type | undefined {
    return this.constraints.has(type)
      ? this.constraints.get(type)
      : this.checker.getBaseConstraintOfType(type);
  }

  fetch(operands: readonly Sync.Type[], called: readonly Sync.Type[]): void {
    const results = this.inBatches(this.newAmong(called, this.called), (type) =>
      this.resultsOf(type),
    );
    let wave = [...operands, ...results];
    while (wave.length > 0)
      wave = this.inBatches(this.newAmong(wave, this.seen), (type) => this.partsOf(type));
  }

  private newAmong(types: readonly Sync.Type[], known: Set<Sync.Type>): Sync.Type[] {
    return types.filter((type) => !known.has(type) && known.add(type));
  }

  private inBatches(types: readonly Sync.Type[], ask: (type: Sync.Type) => Asking): Sync.Type[] {
    const answers: (readonly Sync.Type[])[][] = [];
    for (let at = 0; at < types.length; at += BATCH_SIZE)
      answers.push(this.ts7.api.batch(...types.slice(at, at + BATCH_SIZE).map(ask)));
    return answers.flat(2);
  }

  /** Any argument may be a predicate, whose result is tested. */
  private *resultsOf(type: Sync.Type): Asking {
    const { TypeFlags } = this.ts7.sync;
    const isPrimitive = type.flags & (TypeFlags.Boolean | TypeFlags.EnumLiteral);
    if (isPrimitive || !(type.flags & TypeFlags.StructuredOrInstantiable)) return [];
    const present = type.flags & TypeFlags.Union ? yield* type.getNonNullableType.gen() : type;
    const results: Sync.Type[] = [];
    for (const signature of yield* present.getCallSignatures.gen())
      results.push(yield* signature.getReturnType.gen());
    return results;
  }

  /**
   * The types that this one is made of, such as a union's members. For a type with none, its properties are fetched.
   */
  private *partsOf(type: Sync.Type): Asking {
    const { TypeFlags } = this.ts7.sync;
    if (type.flags & TypeFlags.Instantiable) {
      const constraint = yield* this.checker.getBaseConstraintOfType.gen(type);
      this.constraints.set(type, constraint);
      return constraint ? [constraint] : [];
    }
    if (type.isUnionType()) return (yield* type.getTypes.gen()) ?? [];
    if (type.isIntersectionType()) yield* type.getTypes.gen();
    const target = type.isTypeReference() ? yield* type.getTarget.gen() : type;
    if (target !== type) return [target];
    if (type.flags & (TypeFlags.Object | TypeFlags.Intersection)) yield* type.getProperties.gen();
    return [];
  }
}
