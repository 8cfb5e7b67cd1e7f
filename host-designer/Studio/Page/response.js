// The magnitude chart with the spec's handles, and the passband close up.
import { design, focus, isCurrent, isDragging, judged, problem } from "./design.js";
import { button, element } from "./dom.js";
import { Figure } from "./figure.js";
import { Handle, spreadOut } from "./handles.js";
import { warningsOf } from "./page.js";
import { study } from "./recording.js";
import { byId } from "./session.js";
import { form, handles } from "./spec.js";
import { watch } from "./value.js";

/** @type {Figure[]} */
let figures = [];
/** @type {Map<string, Handle>} */
const placed = new Map();
const resizes = new ResizeObserver(() => spreadOut([...placed.values()]));
let subject = "";

watch([design, study], () => {
  const { magnitude, passband, shown } = design.now ?? {};
  const charts = magnitude && passband ? [{ ...magnitude, underlay: study.now?.underlay }, passband] : [];
  byId("no-response").hidden = !design.now || charts.length > 0;
  // A zoom belongs to what was zoomed.
  const next = JSON.stringify([shown, magnitude?.x.max]);
  if (next !== subject) {
    figures.forEach(figure => (figure.destroy(), figure.root.remove()));
    placed.clear();
    figures = charts.map((chart, i) => new Figure(byId("gains").appendChild(element("figure")), chart, i ? 190 : 380));
    resizes.disconnect();
    if (figures[0]) ((figures[0].onView = placeHandles), resizes.observe(figures[0].surface));
  }
  subject = next;
  charts.forEach((chart, i) => figures[i].update(chart));
  placeHandles();
});

watch([handles], placeHandles);
watch([isDragging], placeHandles);
watch([problem, isCurrent, isDragging], () => {
  byId("gains").classList.toggle("outdated", problem.now != null);
  byId("gains").classList.toggle("behind", !isCurrent.now && !isDragging.now);
  byId("warnings").classList.toggle("stale", problem.now != null || !isCurrent.now);
});
watch([judged], () => byId("warnings").replaceChildren(...warningsOf(judged.now?.warnings ?? [])));

watch([design, form], () => {
  if (isDragging.now) return;
  const { runs = [], shown = [] } = design.now ?? {};
  const typeOf = (/** @type {number} */ stage) => form.now?.stages[stage - 1]?.fields[0].value ?? "";
  const views = runs.flatMap(run => [
    ...(run.length > 1 ? [{ stages: run, name: runs.length > 1 ? `Stages ${run.join(", ")}` : "All stages" }] : []),
    ...run.map(stage => ({ stages: [stage], name: `${stage} ${typeOf(stage)}` })),
  ]);
  const focused = document.activeElement?.id;
  byId("views").hidden = views.length < 2;
  byId("views").replaceChildren(
    ...views.map(({ stages, name }) =>
      button(name, () => focus.set({ stage: stages[0], isAlone: stages.length === 1 }), {
        id: `view-${stages.join("-")}`,
        ariaPressed: `${stages.join() === shown.join()}`,
      }),
    ),
  );
  if (focused?.startsWith("view-")) document.getElementById(focused)?.focus();
});

function placeHandles() {
  const shown = figures[0] ? handles.now.filter(handle => design.now?.shown.includes(handle.stage)) : [];
  const wanted = new Map(shown.map(handle => [`${handle.stage} ${handle.key} ${handle.item}`, handle]));
  for (const [name, handle] of placed) {
    if (!wanted.has(name)) (handle.end(), handle.root.remove(), placed.delete(name));
  }
  for (const [name, spec] of wanted) {
    const handle = placed.get(name) ?? new Handle(figures[0], spec);
    placed.set(name, handle);
    handle.show(spec);
  }
  spreadOut([...placed.values()]);
}
