// A message names a control by its label, in curly quotes. Each such name leads to its control.
import { button } from "./dom.js";

/** The text, with a link for each control that it names. @param {string} text */
export function worded(text) {
  return text.split(/(“[^“”]*”)/).map(part => {
    const control = controlCalled(part);
    control?.closest("details")?.setAttribute("open", "");
    return control ? button(part, () => reveal(control), { className: "link" }) : part;
  });
}

/** @param {string} quoted */
function controlCalled(quoted) {
  const named = [...document.querySelectorAll("#work :is(label, button[id])")].find(
    one => `“${one.firstChild?.textContent?.trim() || one.textContent.trim()}”` === quoted,
  );
  return named instanceof HTMLLabelElement ? named.control : /** @type {HTMLElement | undefined} */ (named);
}

/** @param {HTMLElement} control */
function reveal(control) {
  const tab = document.querySelector(`#tabs [value=${control.closest("[role=tabpanel]")?.id ?? "board"}]`);
  /** @type {HTMLElement} */ (tab).click();
  control.closest("details")?.setAttribute("open", "");
  control.focus();
}
