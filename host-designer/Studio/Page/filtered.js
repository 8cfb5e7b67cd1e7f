// What the filter makes of the recording, to see and to hear.
import { ask, blobOf } from "./api.js";
import { element } from "./dom.js";
import { addLevels } from "./handles.js";
import { Charts, noteOf } from "./page.js";
import { report, shownChannel, study } from "./recording.js";
import { byId } from "./session.js";
import { follow } from "./tabs.js";
import { watch } from "./value.js";

const charts = new Charts();
const [summary, players] = [element("div"), element("div", { className: "row" })];
const content = element("div", { id: "filtered" }, summary, players, charts.root);

follow("recording", content, showFiltered, [study]);
byId("recording").append(report.root);
watch([study], () => (content.hidden = !study.now) && showSounds());

/** @param {Draft} asked @param {AbortSignal} signal */
async function showFiltered(asked, signal) {
  const choice = shownChannel();
  if (!study.now || !choice) return (charts.show([]), []);
  const request = { draft: asked, recording: choice };
  const { result, notices } = await ask("run", request, { signal });
  summary.replaceChildren(noteOf([...result.events, result.summary].join(" ")));
  charts.show(result.charts);
  addLevels(charts);
  showSounds(study.now.isAudio ? (await ask("listen", request, { signal })).result : undefined);
  // Reading has given its own warnings already.
  return notices.filter(notice => !byId("finding").textContent.includes(notice));
}

/** @param {Jobs["listen"][1]} [sounds] */
function showSounds(sounds) {
  players.querySelectorAll("audio").forEach(audio => URL.revokeObjectURL(audio.src));
  players.replaceChildren(...(sounds ? [playerOf("Before", sounds.before), playerOf("After", sounds.after)] : []));
}

/** @param {string} name @param {string | null} wav */
function playerOf(name, wav) {
  if (!wav) return noteOf("A browser cannot play the output at its rate.");
  const audio = element("audio", {
    controls: true,
    src: URL.createObjectURL(blobOf(wav, "audio/wav")),
    ariaLabel: name,
  });
  audio.onplay = () => players.querySelectorAll("audio").forEach(other => other !== audio && other.pause());
  return element("div", { className: "row" }, name, audio);
}
