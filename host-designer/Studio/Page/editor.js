// The TOML. A text area with clear letters lies over a copy that has the colours and the line numbers.
import { problem } from "./design.js";
import { element } from "./dom.js";
import { byId } from "./session.js";
import { draft, form, setText } from "./spec.js";
import { watch } from "./value.js";

const area = /** @type {HTMLTextAreaElement} */ (byId("text"));
area.oninput = () => setText(area.value, "text");

watch([draft, problem, form], () => {
  const { name, text } = draft.now;
  if (area.value !== text) area.value = text;
  area.disabled = !name;
  area.ariaInvalid = `${problem.now != null}`;
  const { line, message, table, missed = [] } = problem.now ?? {};
  const tables = form.now ? [...form.now.stages, form.now.requirement] : [];
  const limits = tables.find(one => one.table === table)?.fields.filter(({ key }) => missed.some(m => m.key === key));
  const wrong = [line, ...(limits ?? []).map(field => field.line)];
  byId("lines").replaceChildren(...text.split("\n").map((one, index) => lineOf(one, wrong.includes(index + 1))));
  byId("fault").textContent = message ? `${line ? `Line ${line}: ` : ""}${message}` : "";
});

/** @param {string} line @param {boolean} isWrong */
function lineOf(line, isWrong) {
  const [, code, comment] = /^((?:[^#"']|"[^"]*"?|'[^']*'?)*)(.*)$/s.exec(line) ?? ["", line, ""];
  const [, key, rest] = /^([^=]*=)?(.*)$/s.exec(code) ?? [];
  return element(
    "div",
    { className: isWrong ? "wrong" : "" },
    key,
    element(key || !/^\s*\[+[a-z]/i.test(rest) ? "span" : "b", {}, rest),
    element("i", {}, comment),
  );
}
