/** A function that works out its value just once for each first argument. */
export function once<Key, Rest extends unknown[], Value>(make: (key: Key, ...rest: Rest) => Value): typeof make {
  const known = new Map<Key, Value>();
  return (key, ...rest) => (known.has(key) ? known : known.set(key, make(key, ...rest))).get(key)!;
}
