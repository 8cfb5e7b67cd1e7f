import { ask } from "./api.js";

/** @type {Sources[]} */
const all = [];

/** The files that the server read for a result, such as a recording or nf.config. A job fills it in. */
export class Sources {
  /** @type {Stamps} */
  stamps = {};
  lastSeen = "";

  /** @param {(isAtRest: boolean) => void} onChange Called at each look while the result is out of date. */
  constructor(onChange) {
    this.onChange = onChange;
    all.push(this);
  }
}

export async function lookAtSources() {
  const looked = all.map(sources => ({ sources, stamps: sources.stamps }));
  const paths = looked.flatMap(({ stamps }) => Object.keys(stamps));
  if (paths.length === 0) return;
  const { result } = await ask("stamps", paths);
  for (const { sources, stamps } of looked) {
    const seen = `${Object.keys(stamps).map(path => result[path])}`;
    const isAtRest = seen === sources.lastSeen;
    sources.lastSeen = seen;
    if (stamps === sources.stamps && seen !== `${Object.values(stamps)}`) sources.onChange(isAtRest);
  }
}
