// A stage that is best shown on the recording: a threshold with its levels, or the frequency that a notch followed.
import { ask } from "./api.js";
import { design, focus } from "./design.js";
import { element } from "./dom.js";
import { addLevels } from "./handles.js";
import { Charts } from "./page.js";
import { shownChannel, study } from "./recording.js";
import { byId } from "./session.js";
import { follow } from "./tabs.js";
import { Value, watch } from "./value.js";

/** The number of such a stage, if the Response tab is about one, or else 0. */
export const inside = new Value(0);

const [charts, events] = [new Charts(), element("p", { id: "events", className: "note" })];
const content = element("div", {}, charts.root, events);

watch([design, focus], () => {
  const { shown = [], charted = [] } = design.now ?? {};
  const { stage, isAlone } = focus.now;
  const isChosen = charted.includes(stage) && (isAlone || shown.length === 1 || !shown.includes(stage));
  inside.set(isChosen ? stage : shown.length === 0 ? (charted[0] ?? 0) : 0);
});
watch([inside, study], () => {
  charts.show([]);
  events.textContent = "";
  byId("inside").hidden = !inside.now;
  byId("no-signal").hidden = study.now != null;
});

byId("inside").append(content);
follow("response", content, showStage, [inside, study]);

/** @param {Draft} draft @param {AbortSignal} signal */
async function showStage(draft, signal) {
  const recording = shownChannel();
  if (!inside.now || !recording) return [];
  const { result, notices } = await ask("run", { draft, recording, stage: inside.now }, { signal });
  charts.show(result.charts, 300);
  addLevels(charts);
  // The chart has its own count, and may hold only the recording's start.
  const isNew = (/** @type {string} */ text) => !result.charts.some(({ caption }) => caption.endsWith(text.slice(-40)));
  events.textContent = result.events
    .filter(isNew)
    .map(text => `In all, ${text}`)
    .join(" ");
  return notices.filter(notice => !byId("reading-warnings").textContent.includes(notice));
}
