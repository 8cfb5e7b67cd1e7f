// Connecting to a board, storing a filter on it, and testing it.
import { ask, blobOf, Newest, Problem } from "./api.js";
import { isCurrent, problem } from "./design.js";
import { button, element } from "./dom.js";
import { offer } from "./downloads.js";
import { Charts, noteOf, Report, tableOf, verdictOf, warningsOf } from "./page.js";
import { recording, study } from "./recording.js";
import { layoutOf, Scope } from "./scope.js";
import { byId, say } from "./session.js";
import { Sources } from "./sources.js";
import { draft, edited, isAhead, scale } from "./spec.js";
import { fitTables } from "./tables.js";
import { tab } from "./tabs.js";
import { nothing, Value, watch } from "./value.js";

const OTHER = { name: "", text: "" };

export const state = new Value(/** @type {"idle" | "working" | "connected" | "lost"} */ ("idle"));
/** What the board runs, by its own account. A lost one keeps its last word. @type {Value<RunningFilter | null>} */
export const running = nothing();
/** The server's jobs on a connected board need its name. */
export let connection = "";
export const force = /** @type {HTMLInputElement} */ (byId("force"));

const port = /** @type {HTMLSelectElement} */ (byId("port"));
const realistic = /** @type {HTMLInputElement} */ (byId("realistic"));
const [job, listing, spectrum, report] = [new Newest(), new Newest(), new Charts(), new Report()];
/** The draft that the messages and the report are about, if they are about one. @type {Value<Draft | null>} */
const subject = nothing();
let isTest = false;
const sources = new Sources(() => subject.now && subject.set(OTHER));
/** @type {Scope | undefined} */
let scope;
/** What the virtual board's inputs are fed. A recording of those inputs does not replace it. */
let feed = /** @type {RecordingChoice | null} */ (null);
let fedAs = "";

byId("live").append(spectrum.root);
byId("board").append(report.root);
byId("store").onclick = () => run("Storing…", store);
byId("test").onclick = () => run("Testing…", test);
byId("connect").onclick = () => (state.now === "connected" ? disconnect() : run("Connecting…", connect));
port.onfocus = listPorts;
port.onchange = () => {
  disconnect();
  byId("live").hidden = true;
  realistic.disabled = port.value !== "emulator";
  report.show([]);
  show();
};

byId("forget").addEventListener("click", () => recording.now === feed && (feed = null), { capture: true });
watch([study], () => study.now && !recording.now?.fromBoard && (feed = recording.now));
watch([study, recording, isCurrent, state], refeed);
realistic.onchange = refeed;
watch([tab], () => tab.now === "board" && listPorts());
watch([state], () => {
  const isConnected = state.now === "connected";
  byId("connect").textContent = isConnected ? "Disconnect" : state.now === "lost" ? "Reconnect" : "Connect";
  byId("connect").classList.toggle("primary", !isConnected);
  /** @type {HTMLFieldSetElement} */ (byId("board-controls")).disabled = state.now === "working";
  byId("capture").hidden = !isConnected;
  for (const id of ["live", "scope"]) byId(id).classList.toggle("stale", !isConnected);
  if (!isConnected) scope?.stop();
});
watch([running, tab], () => {
  byId("monitor").hidden = !running.now && tab.now !== "board";
  byId("scope").hidden = byId("scope-caption").hidden = !running.now;
  byId("monitor").dataset.tab = tab.now;
});
watch([subject, draft, isAhead, state], () => {
  const from = subject.now;
  const differs = from != null && (isAhead.now || from.name !== draft.now.name || from.text !== draft.now.text);
  const isOutdated = differs && state.now !== "working";
  byId("retest").hidden = !isOutdated || !isTest;
  byId("board-news").hidden = report.root.hidden = isOutdated;
});

/** Updates and the answers to jobs come by different ways, so an older one may arrive later. */
export function hear(/** @type {RunningFilter} */ filter) {
  if (state.now !== "connected" || filter.revision > (running.now?.revision ?? 0)) running.set(filter);
}

/** What the virtual board's input depends on. The range gives its scale. */
function feeding() {
  return JSON.stringify([feed, realistic.checked, scale()]);
}

function refeed() {
  const isSettled = !draft.now.name || (isCurrent.now && !problem.now);
  if (state.now === "connected" && port.value === "emulator" && isSettled && fedAs !== feeding()) {
    run("Connecting…", connect);
  }
}

function listPorts() {
  listing.run(
    async signal => {
      // A port that is unplugged stays chosen, to be reconnected.
      const names = new Set([...(await ask("ports", null, { signal })).result, port.value]);
      if ([...names].join() === [...port.options].map(option => option.value).join()) return;
      const chosen = port.value;
      port.replaceChildren(
        ...[...names].map(name => element("option", { value: name, selected: name === chosen }, name)),
      );
    },
    refused => (subject.set(null), show(verdictOf(refused.message, false))),
  );
}

/** @param {Node[]} messages */
function show(...messages) {
  byId("board-news").replaceChildren(...messages);
}

/** The server would end the trial by itself, but could then not say what the board runs. */
async function disconnect() {
  const wasConnected = state.now === "connected";
  state.set("working");
  const left =
    wasConnected && (await ask("tune", { connection, draft: null, follows: false, force: false }).catch(noop));
  job.cancel();
  subject.set(null);
  show(...(left ? [noteOf(`Disconnected. ${describe(left.result.running)}`)] : []));
  running.set(null);
  state.set("idle");
}

function noop() {}

/** @param {RunningFilter} filter */
export function describe({ name, isTrial, hasStored }) {
  if (!name) return "The board has no filter.";
  return isTrial
    ? `The board runs an earlier trial of ${name}. ${afterCut(hasStored)}`
    : `The board runs the stored ${name}.`;
}

/** @param {boolean} hasStored */
export const afterCut = hasStored => (hasStored ? "A power cut brings back the stored filter." : "It has none stored.");

/** @param {string} activity @param {(request: BoardRequest, signal: AbortSignal) => Promise<void>} task */
async function run(activity, task) {
  state.set("working");
  job.cancel();
  show(element("p", { className: "note working" }, activity));
  report.show([]);
  await edited();
  [connection, fedAs] = [crypto.randomUUID(), feeding()];
  const request = {
    port: port.value,
    draft: draft.now,
    recording: feed,
    force: force.checked,
    isRealistic: realistic.checked,
    connection,
  };
  isTest = task === test;
  subject.set(task === connect ? null : request.draft);
  /** @param {Problem} refused */
  const fail = ({ message }) => {
    const isLost = state.now === "connected";
    if (isLost) subject.set(null);
    else running.set(null);
    show(verdictOf(`${isLost ? "The board is lost. " : ""}${message}`, false));
    if (tab.now !== "board") say(message, true);
    state.set(isLost || task === connect ? "lost" : "idle");
  };
  await job.run(signal => task(request, signal).then(() => (running.set(null), state.set("idle"))), fail);
}

/** @param {BoardRequest} request @param {AbortSignal} signal */
async function store(request, signal) {
  const messages = await ask("flash", request, { signal, sources }).then(
    ({ result, notices }) => [verdictOf(result, true), ...warningsOf(notices)],
    error => {
      // A board that was connected stays so after a refusal.
      if (!(error instanceof Problem) || !running.now) throw error;
      if (tab.now !== "board") say(error.message, true);
      return [verdictOf(error.message, false)];
    },
  );
  await connect(request, signal, messages);
}

/** @param {BoardRequest} request @param {AbortSignal} signal */
async function test(request, signal) {
  running.set(null);
  const { result, notices } = await ask("hil", request, { signal, sources });
  const save = button("Download this report", () => offer(result.file.name, blobOf(result.file.bytes)));
  show(verdictOf(result.page.verdict, result.page.passed), ...warningsOf(notices), save);
  byId("live").hidden = true;
  report.show(result.page.sections);
}

/** @param {BoardRequest} request @param {AbortSignal} signal @param {Node[]} messages */
async function connect(request, signal, messages = []) {
  const fed = request.recording ? `${request.recording.name} in a loop` : "by its app's sensor, or else white noise";
  const source = `The real firmware, on a virtual board that is fed ${fed}.`;
  let isFirst = true;
  /** @type {(update: BoardUpdate, notices: string[]) => void} */
  const onUpdate = (update, notices) => {
    if (isFirst) {
      running.set(update.filter);
      show(...messages, ...(request.port === "emulator" ? [noteOf(source)] : []));
      byId("live").hidden = isFirst = false;
      state.set("connected");
    }
    if (state.now !== "connected") return;
    hear(update.filter);
    if (scope?.layout !== layoutOf(update)) {
      scope?.destroy();
      scope = new Scope(byId("scope"), update);
      spectrum.show([]);
    }
    scope.add(update);
    // Storing may have given the same warning.
    const isNew = (/** @type {string} */ text) => !byId("board-news").textContent.includes(text.slice(0, 50));
    byId("board-news").append(...warningsOf(notices.filter(isNew)));
    if (!update.counters) return;
    byId("scope-caption").textContent = update.caption;
    if (tab.now !== "board") return;
    if (update.spectrum) spectrum.show([update.spectrum], 220);
    byId("counters").replaceChildren(tableOf(update.counters));
    fitTables();
  };
  await ask("watch", request, { signal, onUpdate });
  subject.set(null);
  show(noteOf("Another tab has taken over the board."));
  if (tab.now !== "board") say("Another tab has taken over the board.");
}
