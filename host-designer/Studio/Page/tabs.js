import { Newest } from "./api.js";
import { isCurrent } from "./design.js";
import { element } from "./dom.js";
import { verdictOf, warningsOf } from "./page.js";
import { byId } from "./session.js";
import { draft } from "./spec.js";
import { fitTables } from "./tables.js";
import { Value, watch } from "./value.js";

export const tab = new Value("response");

const buttons = [...byId("tabs").querySelectorAll("button")];
buttons.forEach((button, index) => {
  button.onclick = () => tab.set(button.value);
  button.onkeydown = ({ key }) => {
    const way = { ArrowLeft: -1, ArrowRight: 1 }[key];
    const next = way && buttons.at((index + way) % buttons.length);
    if (next) (next.focus(), next.click());
  };
});
watch([tab], () => {
  for (const button of buttons) {
    const isShown = button.value === tab.now;
    Object.assign(button, { ariaSelected: `${isShown}`, tabIndex: isShown ? 0 : -1 });
    byId(button.value).hidden = !isShown;
  }
  fitTables();
});

/**
 * Keeps part of a tab in step with the spec, but only while the tab is open. What is out of date is dimmed.
 * @param {string} name
 * @param {HTMLElement} content
 * @param {(draft: Draft, signal: AbortSignal) => Promise<string[]>} refresh Gives any warnings.
 * @param {Value<any>[]} others What else it depends on.
 */
export function follow(name, content, refresh, others = []) {
  const [task, messages] = [new Newest(), element("div", { role: "status" })];
  /** What is shown, or is being worked out, is for these. @type {unknown[]} */
  let shownFor = [];
  let isDone = false;
  const dim = (/** @type {boolean} */ isStale) => {
    content.classList.toggle("stale", isStale || !isDone);
    messages.classList.toggle("stale", isStale);
  };
  if (!content.isConnected) byId(name).append(content);
  content.before(messages);
  watch([tab, draft, isCurrent, ...others], () => {
    const inputs = [draft.now, ...others.map(value => value.now)];
    if (inputs.every((input, i) => input === shownFor[i])) return dim(!isCurrent.now);
    task.cancel();
    [shownFor, isDone] = [[], false];
    dim(true);
    if (tab.now !== name || !isCurrent.now) return;
    shownFor = inputs;
    // A line that came and went above a chart would move it from under the pointer.
    if (!content.querySelector(".handle")) {
      messages.replaceChildren(element("p", { className: "note working" }, "Working…"));
    }
    dim(false);
    task.run(
      async signal => {
        messages.replaceChildren(...warningsOf(await refresh(draft.now, signal)));
        isDone = true;
        dim(!isCurrent.now);
      },
      problem => messages.replaceChildren(verdictOf(problem.message, false)),
    );
  });
}
