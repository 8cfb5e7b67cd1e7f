import { element } from "./dom.js";
import { edit, typing, waiting } from "./spec.js";

const TYPING_DELAY_MS = 400;

/** One key of a form. */
export class Field {
  /** As the spec has it, or will once the edits are made. */
  value = "";
  timer = 0;

  /** @param {string} table @param {FormField} field */
  constructor(table, { key, help, unit, choices, isLong }) {
    this.table = table;
    this.key = key;
    const id = `field-${table}-${key}`;
    const options = [...(key === "type" ? [] : [""]), ...choices].map(value => element("option", { value }, value));
    this.input =
      choices.length > 0
        ? element("select", { id }, ...options)
        : element(isLong ? "textarea" : "input", { id, spellcheck: false, autocomplete: "off" });
    this.input.setAttribute("aria-describedby", `${id}-note`);
    this.input.oninput = () => {
      if (typing.now !== this) typing.now?.send();
      typing.set(this);
      clearTimeout(this.timer);
      // A field is often emptied on the way to a new value, and that should not remove its line.
      if (this.input.value.trim()) this.timer = window.setTimeout(() => this.send(), TYPING_DELAY_MS);
    };
    this.input.onchange = this.input.onblur = () => this.send();
    this.help = help;
    this.note = element("small", { id: `${id}-note` });
    const label = element("label", { htmlFor: id }, key, unit && element("span", {}, unit));
    this.root = element(
      "div",
      { className: isLong ? "field long" : "field", title: help },
      label,
      this.input,
      this.note,
    );
  }

  send() {
    clearTimeout(this.timer);
    if (typing.now !== this) return;
    const { table, key, input } = this;
    edit([{ kind: key === "type" ? "retype" : "set", table, key, value: input.value }]);
    this.value = input.value;
    typing.set(null);
  }

  revert() {
    clearTimeout(this.timer);
    this.input.value = this.value;
    typing.set(null);
  }

  /** @param {FormField} field */
  show({ value, isUsual }) {
    const { table, key, input } = this;
    const sent = waiting.findLast(edit => edit.table === table && edit.key === key && edit.item == null);
    this.value = sent?.value ?? value;
    if (input instanceof HTMLSelectElement && ![...input.options].some(option => option.value === value)) {
      input.append(element("option", { value }, value));
    }
    // What is being typed is left as it is typed.
    if (typing.now !== this && input.value !== this.value) input.value = this.value;
    this.root.classList.toggle("further", !isUsual && !value);
  }

  /** @param {string | undefined} message */
  blame(message) {
    this.input.ariaInvalid = `${message != null}`;
    this.note.textContent = message ?? this.help;
  }
}
