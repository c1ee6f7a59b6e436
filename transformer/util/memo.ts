export function memo<Key, Value>(cache: Map<Key, Value>, key: Key, compute: () => Value): Value {
  if (!cache.has(key)) cache.set(key, compute());
  return cache.get(key) as Value;
}

/** Computes at the first call, and then lets go of whatever that needed. */
export function once<Value>(compute: () => Value): () => Value {
  let pending: (() => Value) | undefined = compute;
  let value: Value;
  return () => {
    if (pending) value = pending();
    pending = undefined;
    return value;
  };
}
