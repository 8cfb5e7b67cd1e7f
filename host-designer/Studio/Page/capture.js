// Records a connected board's input, as the recording to design against.
import { ask, blobOf, Newest } from "./api.js";
import { connection, running, state } from "./board.js";
import { button, element } from "./dom.js";
import { offer } from "./downloads.js";
import { verdictOf, warningsOf } from "./page.js";
import { load } from "./recording.js";
import { byId, say } from "./session.js";
import { draft } from "./spec.js";
import { watch } from "./value.js";

const seconds = /** @type {HTMLInputElement} */ (byId("record-seconds"));
const rate = /** @type {HTMLInputElement} */ (byId("record-rate"));
const messages = byId("record-news");
const capturing = new Newest();

watch([running], () => (rate.placeholder = `${running.now?.rateHz ?? ""}`));
watch([state], () => {
  capturing.cancel();
  if (messages.querySelector("progress")) messages.replaceChildren();
});

byId("capture").onsubmit = event => {
  event.preventDefault();
  const bar = element("progress", { ariaLabel: "Recording" });
  messages.replaceChildren(element("p", { className: "note working" }, "Recording…", bar));
  capturing.run(
    async signal => {
      const request = { connection, draft: draft.now, seconds: seconds.value, rate: rate.value };
      const onProgress = (/** @type {number} */ share) => (bar.value = share);
      const { result, notices } = await ask("record", request, { signal, onProgress });
      const file = new File([blobOf(result.bytes)], "board.csv");
      messages.replaceChildren(
        button(`Download ${file.name}`, () => offer(file.name, file)),
        ...warningsOf(notices),
      );
      if (notices.length > 0) say(notices.join(" "), true);
      load([file], { range: result.range, headEdits: result.headEdits });
    },
    problem => messages.replaceChildren(verdictOf(problem.message, false)),
  );
};
