// Records a connected board's input, as the recording to design against.
import { ask, blobOf, Newest } from "./api.js";
import { connection, running, state } from "./board.js";
import { isCurrent, problem } from "./design.js";
import { button, element } from "./dom.js";
import { offer } from "./downloads.js";
import { verdictOf, warningsOf } from "./page.js";
import { load, recording } from "./recording.js";
import { byId, say } from "./session.js";
import { draft, form, scale } from "./spec.js";
import { watch } from "./value.js";

const seconds = /** @type {HTMLInputElement} */ (byId("record-seconds"));
const rate = /** @type {HTMLInputElement} */ (byId("record-rate"));
const messages = byId("record-news");
const [capturing, fetching] = [new Newest(), new Newest()];

watch([running], () => {
  rate.placeholder = `${running.now?.rateHz ?? ""}`;
  // A slow sensor needs longer for a spectrum. The default gives way to whatever the user has typed.
  seconds.defaultValue = `${Math.max(5, Math.ceil(128 / (running.now?.rateHz ?? Infinity)))}`;
});
watch([state], () => {
  capturing.cancel();
  if (messages.querySelector("progress")) messages.replaceChildren();
});
watch([recording], () => {
  fetching.cancel();
  byId("keep-recording").hidden = !recording.now?.fromBoard;
});

// A board gives samples, and it is the spec that says what they stand for.
watch([isCurrent, form, recording], () => {
  const from = recording.now?.fromBoard;
  if (from && form.now && isCurrent.now && !problem.now && from.scale !== scale()) take(from.id);
});

byId("capture").onsubmit = event => {
  event.preventDefault();
  const bar = element("progress", { ariaLabel: "Recording" });
  messages.replaceChildren(element("p", { className: "note working" }, "Recording…", bar));
  capturing.run(
    async signal => {
      const request = { connection, seconds: seconds.value, rate: rate.value };
      const onProgress = (/** @type {number} */ share) => (bar.value = share);
      const { result: id, notices } = await ask("record", request, { signal, onProgress });
      messages.replaceChildren(...warningsOf(notices));
      if (notices.length > 0) say(notices.join(" "), true);
      take(id);
    },
    refused => messages.replaceChildren(verdictOf(refused.message, false)),
  );
};

/** @param {string} id */
function take(id) {
  const asked = scale();
  fetching.run(
    async signal => {
      const { bytes, range, headEdits } = (await ask("recorded", { id, draft: draft.now }, { signal })).result;
      const file = new File([blobOf(bytes)], "board.csv");
      load([file], { range, fromBoard: { id, scale: asked, headEdits } });
      byId("keep-recording").replaceChildren(button("Download", () => offer(file.name, file)));
    },
    refused => (recording.set(null), say(refused.message, true)),
  );
}
