// The spec that is open: its text, which is the one truth, its history, and the forms that follow it.
import { ask, isOnline, Newest, Problem } from "./api.js";
import { keepDraft, startDraft } from "./drafts.js";
import { keptByTab, say } from "./session.js";
import { nothing, Value, watch } from "./value.js";

/** @import { Unsaved } from "./drafts.js" */

const MOST_UNDONE = 200;
const TYPING_PAUSE_MS = 1000;

export const draft = new Value(/** @type {Draft} */ ({ name: "", text: "" }));
/** The file as it was when the draft was last the same as it. */
export const saved = new Value(/** @type {SavedSpec} */ ({ text: "", version: "" }));
/** Null while the text is not TOML. @type {Value<SpecForm | null>} */
export const form = nothing();
/** Those of the last valid text. */
export const handles = new Value(/** @type {SpecHandle[]} */ ([]));
export const history = { past: /** @type {string[]} */ ([]), future: /** @type {string[]} */ ([]) };
/** The field that holds typing which is no edit yet. @type {Value<{ send(): void, revert(): void } | null>} */
export const typing = nothing();
/** Whether the user has made a change that the text does not have yet. No result is current meanwhile. */
export const isAhead = new Value(false);
/** Edits that the server has not made yet. @type {SpecEdit[]} */
export let waiting = [];

const reading = new Newest();
let editing = Promise.resolve();
let last = { source: "", ms: 0 };

export const isChanged = () => draft.now.text !== saved.now.text || isAhead.now;
/** The spec's range and unit as they are written, to tell when they change. */
export const scale = () =>
  ["range", "unit"].map(key => form.now?.head.fields.find(one => one.key === key)?.value).join();

watch([typing], keep);
watch([isOnline], () => isOnline.now && draft.now.name && (show({ ...draft.now }), edit([])));
addEventListener("pagehide", leave);

/** @param {string} name @param {SavedSpec} file @param {Unsaved} unsaved @returns Whether the browser had room. */
export function begin(name, file, unsaved) {
  leave();
  const { text } = unsaved;
  const { past, future } = keptByTab.get(`history of ${name}`) ?? { past: file.version ? [file.text] : [], future: [] };
  history.past = past.at(-1) === text ? past.slice(0, -1) : past;
  [history.future, waiting, last.source] = [future, [...unsaved.waiting], ""];
  startDraft(name);
  saved.set(text === file.text ? file : unsaved.saved);
  handles.set([]);
  form.set(null);
  show({ name, text });
  edit([]);
  return keep();
}

/** Takes the draft to another name, where nothing is saved of it. @param {string} name */
export function moveTo(name) {
  keepDraft(null);
  startDraft(name);
  saved.set({ text: "", version: "" });
  show({ ...draft.now, name });
}

/**
 * Changes from one source are undone together: all of a drag, or what is typed without a pause.
 * @param {string} text @param {string} source
 */
export function setText(text, source = "", isRead = false) {
  if (text === draft.now.text) return;
  const isRun = source.startsWith("drag") || performance.now() - last.ms < TYPING_PAUSE_MS;
  if (!source || source !== last.source || !isRun) history.past = [...history.past.slice(-MOST_UNDONE), draft.now.text];
  history.future = [];
  last = { source, ms: performance.now() };
  show({ ...draft.now, text }, isRead);
}

/**
 * Takes a text from the disk. The user did not write it, so what was undone can still be redone.
 * @param {string} text
 */
export function readIn(text) {
  history.past.push(draft.now.text);
  last.source = "";
  show({ ...draft.now, text });
}

/** Takes back the newest change, whether that is still in a field, on its way, or in the text. */
export async function undo() {
  if (typing.now) return typing.now.revert();
  await editing;
  if (!waiting.pop()) return travel(history.past, history.future);
  showForm();
  keep();
}

export const redo = () => edited().then(() => travel(history.future, history.past));

/** Has the server make edits, after those before. @param {SpecEdit[]} edits */
export function edit(edits, source = "") {
  waiting.push(...edits);
  keep();
  return (editing = editing.then(() => sendEdits(source)));
}

/** Resolves once the text has every change so far, or the server is found to be down. */
export function edited() {
  typing.now?.send();
  return editing;
}

/** @returns Whether there was room. */
export function keep() {
  const { name, text } = draft.now;
  isAhead.set(typing.now != null || waiting.length > 0);
  const isKept = !name || keepDraft(isChanged() ? { text, saved: saved.now, waiting } : null);
  if (!isKept) say("The browser has no room to keep your edits. Save them.", true);
  return isKept;
}

/** Keeps what the tab needs to go on with this spec later. */
function leave() {
  typing.now?.send();
  const { name, text } = draft.now;
  if (name) keptByTab.set(`history of ${name}`, { past: [...history.past, text], future: history.future });
}

/** @param {string} source */
async function sendEdits(source) {
  while (waiting.length > 0) {
    const [before, queue, edits] = [draft.now, waiting, [...waiting]];
    try {
      const { result } = await ask("edit", { draft: before, edits });
      // The user typed meanwhile, so the edits are made again on that text.
      if (draft.now !== before) continue;
      reading.cancel();
      setText(result.text, source, true);
      take(result);
      queue.splice(0, edits.length);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      if (!isOnline.now) return;
      queue.splice(0, edits.length);
      showForm();
      say(error.message, true);
    }
    keep();
  }
}

/** @param {string[]} from @param {string[]} to */
function travel(from, to) {
  const text = from.pop();
  if (text == null) return;
  to.push(draft.now.text);
  last.source = "";
  show({ ...draft.now, text });
}

/** @param {Draft} next */
function show(next, isRead = false) {
  draft.set(next);
  keep();
  if (isRead) return;
  reading.run(
    async signal => take((await ask("edit", { draft: next, edits: [] }, { signal })).result),
    () => form.set(null),
  );
}

/** @param {Jobs["edit"][1]} result */
function take(result) {
  form.set(result.form);
  handles.set(result.handles ?? handles.now);
}

/** Puts the fields back to what the text has. */
function showForm() {
  form.set(form.now && { ...form.now });
}
