// A spec from the recording. Only the button replaces a spec, and then Undo brings it back.
import { ask, Newest } from "./api.js";
import { create } from "./disk.js";
import { element } from "./dom.js";
import { verdictOf } from "./page.js";
import { chosen, recording, study } from "./recording.js";
import { byId, say } from "./session.js";
import { draft, edited, setText } from "./spec.js";
import { tab } from "./tabs.js";
import { watch } from "./value.js";

const suggesting = new Newest();
const news = byId("suggestion-news");
const keep = /** @type {HTMLInputElement} */ (byId("keep"));
const isBlank = () => !draft.now.text.trim();

byId("suggesting").onsubmit = event => (event.preventDefault(), suggest(true));
watch([recording], () => {
  suggesting.cancel();
  news.replaceChildren();
  if (!recording.now) keep.value = "";
});
watch([study], () => study.now && recording.now === chosen.now && isBlank() && suggest(false));

/** @param {boolean} isAsked */
function suggest(isAsked) {
  const [choice, { name }] = [recording.now, draft.now];
  if (!choice) return;
  news.replaceChildren(
    element("p", { className: "note working" }, "Looking for hum, spikes and noise…", element("progress")),
  );
  suggesting.run(
    async signal => {
      const request = { recording: choice, keep: keep.value, edits: choice.fromBoard?.headEdits };
      const { result: text } = await ask("suggest", request, { signal });
      await edited();
      news.replaceChildren();
      // The user may have opened or begun another spec meanwhile.
      if (draft.now.name !== name || !(isAsked || isBlank())) return;
      const isReplaced = !isBlank() && text !== draft.now.text;
      if (name) setText(text);
      else await create(choice.name.replace(/^.*\/|\.[^.]*$/g, "") || "filter", text);
      tab.set("response");
      say(`The comments say what each stage takes out.${isReplaced ? " Undo brings your spec back." : ""}`);
    },
    problem => news.replaceChildren(verdictOf(problem.message, false)),
  );
}
