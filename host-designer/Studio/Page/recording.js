// The recording: where it comes from, how it is read, and what is in it.
import { ask, Newest, upload } from "./api.js";
import { button, element } from "./dom.js";
import { noteOf, Report, verdictOf, warningsOf } from "./page.js";
import { byId, kept, keptByTab, say, start } from "./session.js";
import { Sources } from "./sources.js";
import { tab } from "./tabs.js";
import { nothing, watch } from "./value.js";

/** @import { Problem } from "./api.js" */
/** @import { Value } from "./value.js" */

/** @type {Value<RecordingChoice | null>} */
export const recording = nothing();
/** Null unless the recording could be read, and is still as it was then. @type {Value<Study | null>} */
export const study = nothing();
/**
 * The choice that the user last made, as against one that was restored or read again.
 * @type {Value<RecordingChoice | null>}
 */
export const chosen = nothing();
export const report = new Report();

const settings = /** @type {HTMLFormElement} */ (byId("reading"));
const channel = /** @type {HTMLInputElement} */ (settings.elements.namedItem("channel"));
const reading = new Newest();
/** A chosen channel may be the only one that is read, so the others are remembered. @type {string[]} */
let channels = [];

// A file that is still being written would be read over and over.
const sources = new Sources(isAtRest => {
  if (isAtRest) return recording.set(recording.now && { ...recording.now });
  forgetStudy();
  showWarnings([`${recording.now?.name} is changing on the disk. It is read again when it rests.`]);
});

/**
 * @param {File[] | string} source Dropped files, or the name of one in the folder.
 * @param {Partial<RecordingChoice>} [known] What the board that recorded it says of it.
 */
export function load(source, known) {
  if (typeof source === "string") return (makeWay(), choose({ name: source }));

  // Only a WFDB record has more files than one.
  const header = source.find(file => /\.hea$/i.test(file.name));
  const [files, { name }] = [header ? source : source.slice(0, 1), header ?? source[0]];
  if (files.reduce((bytes, file) => bytes + file.size, 0) > start.maxUploadBytes) {
    const limit = `${start.maxUploadBytes >> 20} MiB`;
    return say(`${name} is over ${limit}. Put it in the studio's folder, and open it there.`, true);
  }
  // The same samples in another unit keep their place, their channel and the user's tab.
  const same = known?.fromBoard && known.fromBoard.id === recording.now?.fromBoard?.id ? recording.now : null;
  if (!same) makeWay();
  if (files.length < source.length) say(`The studio shows one recording at a time, and took ${name}.`);
  reading.run(async signal => {
    const drop = crypto.randomUUID();
    for (const file of files) await upload(drop, file, { signal, onProgress: showProgress(`Sending ${file.name}…`) });
    /** @type {HTMLInputElement} */ (settings.elements.namedItem("range")).value = known?.range ?? "";
    choose({ ...same, name, drop, ...known });
  }, refuse);
}

/** The recording with only the channel that charts show, once it has been read. */
export function shownChannel() {
  return study.now && recording.now && { ...recording.now, channel: recording.now.channel || study.now.channels[0] };
}

function makeWay() {
  recording.set(null);
  tab.set("recording");
}

/** @param {RecordingChoice} choice */
function choose(choice) {
  chosen.set(choice);
  recording.set(choice);
}

function takeSettings() {
  const typed = Object.fromEntries(new FormData(settings));
  if (recording.now) choose({ ...recording.now, ...typed, skipsBadRows: "skipsBadRows" in typed });
}

settings.onsubmit = event => event.preventDefault();
settings.onchange = takeSettings;
byId("forget").onclick = () => recording.set(null);

// A new tab goes on with the folder's last recording. A dropped one belongs to its tab.
recording.set((keptByTab.get("recording") ?? { choice: kept.get("recording") }).choice);
for (const [name, value] of Object.entries(recording.now ?? {})) {
  const input = settings.elements.namedItem(name);
  if (!(input instanceof HTMLElement) || !value) continue;
  Object.assign(input, value === true ? { checked: true } : { value });
  input.closest("details")?.setAttribute("open", "");
}

watch([recording], () => {
  const choice = recording.now;
  keptByTab.set("recording", { choice });
  kept.set("recording", choice?.drop ? null : choice);
  [byId("loaded").hidden, byId("no-recording").hidden] = [!choice, choice != null];
  byId("recording-name").textContent = choice?.name ?? "";
  forgetStudy();
  showWarnings([]);
  if (!choice) {
    [channels, sources.stamps] = [[], {}];
    settings.reset();
    showChannels();
    return reading.cancel();
  }
  reading.run(async signal => {
    const onProgress = showProgress(`Reading ${choice.name}…`);
    const { result, notices } = await ask("study", choice, { signal, sources, onProgress });
    channels = choice.channel ? [...new Set([...channels, ...result.channels])] : result.channels;
    showChannels();
    showWarnings(notices);
    if (notices.some(notice => !notice.includes("“"))) {
      byId("reading-warnings").append(noteOf("“Rate” and the fields beside it change how the recording is read."));
    }
    byId("finding").prepend(noteOf(result.page.verdict));
    report.show(result.page.sections.map(section => ({ ...section, warnings: [] })));
    study.set(result);
  }, refuse);
});

function forgetStudy() {
  study.set(null);
  report.show([]);
}

/**
 * The Response tab shows the recording's spectrum, so it gets the warnings too.
 * @param {string[]} warnings
 */
function showWarnings(warnings) {
  ["finding", "reading-warnings"].forEach(id => byId(id).replaceChildren(...warningsOf(warnings)));
}

/** @param {Problem} problem */
function refuse({ message }) {
  ["finding", "reading-warnings"].forEach(id => byId(id).replaceChildren(verdictOf(message, false)));
  if (!recording.now) byId("reading-warnings").replaceChildren();
}

/** @param {string} activity @returns {(share: number) => void} */
function showProgress(activity) {
  const bar = element("progress", { ariaLabel: activity });
  byId("finding").replaceChildren(element("p", { className: "note working" }, activity, bar));
  return share => (bar.value = share);
}

function showChannels() {
  byId("channels").hidden = channels.length < 2;
  byId("channels").replaceChildren(
    ...["", ...channels].map(name =>
      button(name || "All channels", () => ((channel.value = name), takeSettings()), {
        ariaPressed: `${name === channel.value}`,
      }),
    ),
  );
}
