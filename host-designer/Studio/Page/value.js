/** A value that tells its watchers when it changes. @template T */
export class Value {
  /** @type {(() => void)[]} */
  watchers = [];

  /** @param {T} now */
  constructor(now) {
    this.now = now;
  }

  /** @param {T} next */
  set(next) {
    if (next === this.now) return;
    this.now = next;
    this.watchers.forEach(watcher => watcher());
  }
}

/**
 * Calls now, and whenever one of the values changes.
 * @param {{ watchers: (() => void)[] }[]} values @param {() => void} watcher
 */
export function watch(values, watcher) {
  values.forEach(value => value.watchers.push(watcher));
  watcher();
}

/** A value that starts as nothing. @template T @returns {Value<T | null>} */
export function nothing() {
  return new Value(/** @type {T | null} */ (null));
}
