// Keeps a connected board's RAM in step with the spec, and says what the board runs.
import { ask, Problem } from "./api.js";
import { afterCut, connection, describe, force, hear, running, state } from "./board.js";
import { isCurrent, problem } from "./design.js";
import { element } from "./dom.js";
import { verdictOf, warningsOf } from "./page.js";
import { byId } from "./session.js";
import { draft } from "./spec.js";
import { nothing, Value, watch } from "./value.js";

const follows = /** @type {HTMLInputElement} */ (byId("follows"));
const messages = byId("trial-news");
/** The fingerprint of a draft's filter. @type {Value<{ draft: Draft | null, fingerprint: string | null } | null>} */
const wanted = nothing();
const isSending = new Value(false);
/** @type {Jobs["tune"][0] | undefined} */
let sent;

force.addEventListener("change", send);
follows.onchange = send;
watch([state, isCurrent, problem], send);
watch([state], () => state.now !== "connected" && messages.replaceChildren());
watch([running, wanted, isSending, isCurrent, problem, state], () => {
  const { tone, headline, detail } = wordsFor(running.now);
  byId("on-board").className = tone;
  byId("on-board").replaceChildren(element("b", {}, headline), " ", element("small", {}, detail));
  byId("on-board").dataset.runs = running.now?.fingerprint ?? "";
  const isStorable = state.now !== "working" && isCurrent.now && !problem.now;
  byId("store").toggleAttribute("disabled", !isStorable);
  byId("store").classList.toggle("primary", tone === "wary");
});

/** One request is on its way at a time, and the next is for the newest spec, so none overtakes another. */
async function send() {
  const designed = isCurrent.now && !problem.now ? draft.now : null;
  const request = { connection, draft: designed, follows: follows.checked, force: force.checked };
  const isSent = Object.entries(request).every(([key, value]) => Reflect.get(sent ?? {}, key) === value);
  // With no design to follow, the board keeps the last.
  if (state.now !== "connected" || isSending.now || isSent || (request.follows && !designed)) return;
  sent = request;
  isSending.set(true);
  const isOpen = () => state.now === "connected" && request.connection === connection;
  try {
    const { result, notices } = await ask("tune", request);
    if (isOpen()) (hear(result.running), messages.replaceChildren(...warningsOf(notices)));
    wanted.set({ draft: designed, fingerprint: result.wanted });
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    if (isOpen()) messages.replaceChildren(verdictOf(error.message, false));
  } finally {
    isSending.set(false);
  }
  send();
}

/** @param {RunningFilter | null} filter */
function wordsFor(filter) {
  if (state.now === "working") return { tone: "working", headline: "Working…", detail: "" };
  if (!filter) return { tone: "", headline: "Not connected.", detail: "" };
  if (state.now === "lost") {
    const detail = filter.isTrial
      ? `It last ran a trial, and still does if it kept its power. ${afterCut(filter.hasStored)}`
      : `It last ran ${filter.name ? `the stored ${filter.name}` : "no filter"}.`;
    return { tone: "failed", headline: "The board is lost.", detail };
  }
  if (isSending.now && follows.checked) return { tone: "working", headline: "Sending…", detail: "" };
  const isSpec = isCurrent.now && wanted.now?.draft === draft.now && wanted.now.fingerprint === filter.fingerprint;
  if (!filter.name) return { tone: "", headline: "No filter.", detail: "The board shows its input, to be recorded." };
  if (!isSpec) return { tone: "", headline: "Not this spec.", detail: describe(filter) };
  return filter.isTrial
    ? {
        tone: "wary",
        headline: "On trial.",
        detail: `The board runs this spec from RAM. ${afterCut(filter.hasStored)}`,
      }
    : { tone: "passed", headline: "Stored.", detail: "The board runs this spec from its flash." };
}
