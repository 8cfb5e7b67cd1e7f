// Flashing, watching and testing a board.
import { ask, blobOf, Newest } from "./api.js";
import { button, element } from "./dom.js";
import { offer } from "./downloads.js";
import { Charts, noteOf, Report, tableOf, verdictOf, warningsOf } from "./page.js";
import { recording } from "./recording.js";
import { Scope } from "./scope.js";
import { byId } from "./session.js";
import { Sources } from "./sources.js";
import { draft, edited, isAhead } from "./spec.js";
import { fitTables } from "./tables.js";
import { tab } from "./tabs.js";
import { nothing, Value, watch } from "./value.js";

/** @import { Problem } from "./api.js" */

const OTHER = { name: "", text: "" };

const port = /** @type {HTMLSelectElement} */ (byId("port"));
const force = /** @type {HTMLInputElement} */ (byId("force"));
const realistic = /** @type {HTMLInputElement} */ (byId("realistic"));
const [job, listing, spectrum, report] = [new Newest(), new Newest(), new Charts(), new Report()];
const doing = new Value(/** @type {"nothing" | "working" | "watching" | "lost"} */ ("nothing"));
/** The draft that the board is known to run, or OTHER. @type {Value<Draft | null>} */
const flashed = nothing();
/** The draft that the news and the report are about, if they are about one. @type {Value<Draft | null>} */
const subject = nothing();
let isTest = false;
const sources = new Sources(() => [flashed, subject].forEach(value => value.now && value.set(OTHER)));
/** @type {Scope | undefined} */
let scope;

byId("live").append(spectrum.root);
byId("board").append(report.root);
byId("flash").onclick = () => run("Flashing…", flash);
byId("test").onclick = () => run("Testing…", test);
byId("watch").onclick = () => (doing.now === "watching" ? stop() : run("Connecting…", follow));
port.onfocus = listPorts;
port.onchange = () => {
  stop();
  [flashed, subject].forEach(value => value.set(null));
  byId("live").hidden = true;
  realistic.disabled = port.value !== "emulator";
  report.show([]);
  show();
};

watch([tab], () => tab.now === "board" && listPorts());
watch([doing], () => {
  byId("watch").textContent = { watching: "Stop", lost: "Reconnect", nothing: "Watch", working: "Watch" }[doing.now];
  /** @type {HTMLFieldSetElement} */ (byId("board-controls")).disabled = doing.now === "working";
  byId("live").classList.toggle("stale", doing.now !== "watching");
  if (doing.now !== "watching") scope?.stop();
});
watch([flashed, subject, draft, isAhead, doing], () => {
  const differs = (/** @type {Draft | null} */ from) =>
    from != null && (isAhead.now || from.name !== draft.now.name || from.text !== draft.now.text);
  const isOutdated = differs(subject.now) && doing.now !== "working";
  byId("reflash").hidden = !differs(flashed.now);
  byId("retest").hidden = !isOutdated || !isTest;
  byId("board-news").hidden = report.root.hidden = isOutdated;
});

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
    problem => (subject.set(null), show(verdictOf(problem.message, false))),
  );
}

/** @param {Node[]} messages */
function show(...messages) {
  byId("board-news").replaceChildren(...messages);
}

function stop() {
  job.cancel();
  doing.set("nothing");
}

/** @param {string} activity @param {(request: BoardRequest, signal: AbortSignal) => Promise<void>} task */
async function run(activity, task) {
  doing.set("working");
  show(element("p", { className: "note working" }, activity));
  report.show([]);
  await edited();
  const request = {
    port: port.value,
    draft: draft.now,
    recording: recording.now,
    force: force.checked,
    isRealistic: realistic.checked && task === test,
  };
  isTest = task === test;
  subject.set(task === follow ? null : request.draft);
  /** @param {Problem} problem */
  const fail = problem => {
    const isLost = doing.now === "watching";
    if (isLost) subject.set(null);
    show(verdictOf(`${isLost ? "The board is lost. " : ""}${problem.message}`, false));
    doing.set(isLost || task === follow ? "lost" : "nothing");
  };
  await job.run(signal => task(request, signal).then(() => doing.set("nothing")), fail);
}

/** @param {BoardRequest} request @param {AbortSignal} signal */
async function flash(request, signal) {
  const { result, notices } = await ask("flash", request, { signal, sources });
  flashed.set(request.draft);
  await follow(request, signal, [verdictOf(result, true), ...warningsOf(notices)]);
}

/** @param {BoardRequest} request @param {AbortSignal} signal */
async function test(request, signal) {
  const { result, notices } = await ask("hil", request, { signal, sources });
  const save = button("Download this report", () => offer(result.file.name, blobOf(result.file.bytes)));
  show(verdictOf(result.page.verdict, result.page.passed), ...warningsOf(notices), save);
  byId("live").hidden = true;
  report.show(result.page.sections);
}

/** @param {BoardRequest} request @param {AbortSignal} signal @param {Node[]} messages */
async function follow(request, signal, messages = []) {
  const source = `The real firmware, on a virtual board that is fed ${request.recording?.name ?? "white noise"} in a loop.`;
  show(...messages, ...(request.port === "emulator" ? [noteOf(source)] : []));
  /** @type {(news: BoardNews, notices: string[]) => void} */
  const onNews = (news, notices) => {
    if (doing.now !== "watching") {
      scope?.figure.destroy();
      byId("scope").replaceChildren();
      byId("live").hidden = false;
      doing.set("watching");
      flashed.set(news.isOfSpec ? request.draft : OTHER);
      scope = new Scope(byId("scope"), news);
      spectrum.show([]);
    }
    scope?.add(news.samples);
    // Flashing has already warned of a link that is too slow.
    const isNew = (/** @type {string} */ text) => !byId("board-news").textContent.includes(text.slice(0, 50));
    byId("board-news").append(...warningsOf(notices.filter(isNew)));
    if (news.spectrum) spectrum.show([news.spectrum], 220);
    if (news.counters) (byId("counters").replaceChildren(tableOf(news.counters)), fitTables());
  };
  await ask("watch", request, { signal, onNews });
  [flashed, subject].forEach(value => value.set(null));
  show(noteOf("Another tab has taken over the board."));
}
