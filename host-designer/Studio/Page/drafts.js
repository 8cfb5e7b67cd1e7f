// Unsaved edits, in the browser's storage. Each open spec of each tab has a record of its own, and holds a lock on it.
// The browser frees the lock when the tab closes, and another tab may then take the edits over.
import { kept, keptByTab } from "./session.js";

/** @typedef {{ text: string, saved: SavedSpec, waiting: SpecEdit[], atMs?: number }} Unsaved */

/** The spec's name, and a line that no other record has. */
let key = "";
let release = () => {};

const nameOf = (/** @type {string} */ key) => key.split("\n")[0];

/** Every record, the newest first. One that is left has no tab. */
export async function allDrafts() {
  const held = (await navigator.locks.query()).held?.map(lock => lock.name) ?? [];
  return kept
    .keys()
    .filter(one => /\.toml$/i.test(nameOf(one)))
    .map(one => ({
      .../** @type {Unsaved} */ (kept.get(one)),
      key: one,
      name: nameOf(one),
      isOwn: one === keptByTab.get("draft"),
      isOpenHere: one === key,
      isLeft: one !== key && !held.includes(kept.prefix + one),
    }))
    .toSorted((a, b) => (b.atMs ?? 0) - (a.atMs ?? 0));
}

/** Starts a record. The one before is left as it stands. @param {string} name */
export function startDraft(name) {
  release();
  key = `${name}\n${crypto.randomUUID()}`;
  keptByTab.set("draft", key);
  const released = new Promise(resolve => (release = () => resolve(null)));
  navigator.locks.request(kept.prefix + key, () => released);
}

/** @param {Unsaved | null} unsaved @returns Whether there was room. */
export const keepDraft = unsaved => kept.set(key, unsaved && { ...unsaved, atMs: Date.now() });
