// The bar at the top, the keys, and the start.
import { isOnline } from "./api.js";
import "./board.js";
import "./capture.js";
import "./conflict.js";
import { keepLooking, open, rename, save } from "./disk.js";
import { offerSpec } from "./downloads.js";
import "./editor.js";
import "./filtered.js";
import "./forms.js";
import "./offers.js";
import { attempt, choose } from "./opening.js";
import "./reports.js";
import "./response.js";
import { byId, start } from "./session.js";
import { draft, history, isAhead, isChanged, redo, saved, undo } from "./spec.js";
import "./suggest.js";
import "./trial.js";
import { watch } from "./value.js";
import "./verdict.js";

const name = /** @type {HTMLInputElement} */ (byId("name"));

const actions = {
  open: () => attempt(choose),
  save: () => draft.now.name && (takeName(), attempt(() => save())),
  undo,
  redo,
  rescue: offerSpec,
};
Object.entries(actions).forEach(([id, action]) => (byId(id).onclick = action));
// A field that kept the focus still has its typing, which is what Undo takes back first.
byId("undo").onmousedown = event => event.preventDefault();

document.onkeydown = event => {
  const key = (event.ctrlKey || event.metaKey) && !event.altKey ? event.key.toLowerCase() : "";
  const action = { s: actions.save, o: actions.open, y: redo, z: event.shiftKey ? redo : undo }[key];
  // Fields that are not the spec's keep their own undo.
  const isOwn = event.target instanceof HTMLInputElement && !event.target.closest(".field") && "yz".includes(key);
  if (!action || isOwn) return;
  event.preventDefault();
  action();
};

name.onchange = takeName;

function takeName() {
  const next = `${name.value.trim().replace(/\.toml$/i, "")}.toml`;
  if (next !== ".toml" && next !== draft.now.name) attempt(() => rename(next));
  name.value = draft.now.name;
}

watch([draft, saved, isAhead], () => {
  const isOpen = draft.now.name !== "";
  if (document.activeElement !== name) name.value = draft.now.name;
  document.title = `${isChanged() ? "• " : ""}${isOpen ? `${draft.now.name} · ` : ""}nanofilter studio`;
  byId("state").textContent = isChanged() ? "Not saved" : saved.now.version ? "Saved" : "";
  const able = {
    name: isOpen,
    save: isChanged(),
    undo: history.past.length > 0 || isAhead.now,
    redo: history.future.length,
  };
  Object.entries(able).forEach(([id, isAble]) => byId(id).toggleAttribute("disabled", !isAble));
  if (isOpen) window.history.replaceState(null, "", `#${encodeURIComponent(draft.now.name)}`);
});
watch([isOnline], () => (byId("offline").hidden = isOnline.now));

const first = decodeURIComponent(location.hash.slice(1)) || start.spec;
await attempt(() => (first ? open(first) : choose()));
keepLooking();
