// Opening and saving, and what an editor does to the file meanwhile.
import { ask, Problem } from "./api.js";
import { allDrafts } from "./drafts.js";
import { kept, say } from "./session.js";
import { lookAtSources } from "./sources.js";
import { begin, draft, edited, isChanged, keep, moveTo, readIn, saved } from "./spec.js";
import { nothing } from "./value.js";

const LOOK_EVERY_MS = 1000;

/**
 * The file, from when both it and the draft have changed until the user chooses.
 * @type {import("./value.js").Value<SavedSpec | null>}
 */
export const conflict = nothing();

let isSaving = false;

/**
 * Opens a spec with its unsaved edits: the chosen ones, this tab's, or the newest that a closed tab left.
 * @param {string} name @param {{ key?: string, text?: string }} options The text is for a spec that has no file yet.
 */
export async function open(name, { key, text } = {}) {
  await edited();
  const { result: file } = await ask("read", { name });
  const drafts = (await allDrafts()).filter(one => one.name === name);
  const left = drafts.filter(one => one.isLeft);
  const taken = left.find(one => one.key === key) ?? drafts.find(one => one.isOwn) ?? left[0];
  if (taken?.isOpenHere) return;
  conflict.set(null);
  const isKept = begin(name, file, taken ?? { text: text ?? file.text, saved: file, waiting: [] });
  // A duplicated tab has only copied the edits.
  if (isKept && taken?.isLeft) kept.set(taken.key, null);
  if (left.some(one => one !== taken)) say(`A closed tab left other edits to ${name}. They are under Open.`);
  await look();
}

/** Starts a spec under a name that no other text has. @param {string} stem @param {string} text */
export async function create(stem, text) {
  const drafts = await allDrafts();
  for (let count = 1; ; count++) {
    const name = `${stem}${count > 1 ? `-${count}` : ""}.toml`;
    const { result: file } = await ask("read", { name });
    const others = [...drafts.filter(one => one.name === name), ...(file.version ? [file] : [])];
    if (others.every(other => other.text === text)) return open(name, { text });
  }
}

/** @param {string} name */
export function rename(name) {
  conflict.set(null);
  moveTo(name);
  return look();
}

export async function save(version = saved.now.version) {
  if (isSaving) return;
  isSaving = true;
  try {
    await edited();
    const { name, text } = draft.now;
    const { result } = await ask("save", { name, text, version });
    if (result && name === draft.now.name) adopt(result);
  } finally {
    isSaving = false;
  }
  await look();
}

/** Saves over the version that is shown, and no other. */
export async function keepMine() {
  const [theirs, { name }] = [conflict.now, draft.now];
  if (!theirs) return;
  const { result: copy } = await ask("aside", { name, text: theirs.text });
  if (name !== draft.now.name) return;
  await save(theirs.version);
  if (conflict.now) return say(`${name} has changed again, so nothing was saved.`, true);
  say(`Saved. The version that it replaced is kept as ${copy}.`);
}

export async function takeTheirs() {
  await edited();
  const [theirs, mine] = [conflict.now, draft.now];
  if (!theirs) return;
  readIn(theirs.text);
  adopt(theirs);
  say(`Your version is kept as ${(await ask("aside", mine)).result}. Undo also brings it back.`);
}

/** @param {SavedSpec} file */
function adopt(file) {
  if (file.version !== saved.now.version) saved.set(file);
  conflict.set(null);
  keep();
}

async function look() {
  const [{ name }, before] = [draft.now, saved.now];
  const { result: file } = await ask("read", { name: name || "filter.toml" });
  if (isSaving || !name || name !== draft.now.name || before !== saved.now) return;
  // A file that is gone leaves the draft unsaved.
  if (file.version === saved.now.version || !file.version || file.text === draft.now.text) return adopt(file);
  if (isChanged() || conflict.now) return conflict.set(file.version === conflict.now?.version ? conflict.now : file);
  readIn(file.text);
  adopt(file);
  say(`${draft.now.name} changed on the disk, and was read again.`);
}

/** Also finds out when the server stops. */
export async function keepLooking() {
  for (const { reason } of (await Promise.allSettled([look(), lookAtSources()])).filter(r => r.status === "rejected")) {
    if (!(reason instanceof Problem)) reportError(reason);
  }
  setTimeout(keepLooking, LOOK_EVERY_MS);
}
