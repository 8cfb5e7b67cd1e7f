// The magnitude chart with the spec's handles, and the passband close up.
import { design, focus, isCurrent, isDragging, judged, problem } from "./design.js";
import { button, element } from "./dom.js";
import { Figure } from "./figure.js";
import { addHandles } from "./handles.js";
import { inside } from "./inside.js";
import { warningsOf } from "./page.js";
import { study } from "./recording.js";
import { byId } from "./session.js";
import { form } from "./spec.js";
import { watch } from "./value.js";

/** @type {Figure[]} */
let figures = [];
let subject = "";

watch([design, study], () => {
  const { magnitude, passband, shown } = design.now ?? {};
  const charts = magnitude && passband ? [{ ...magnitude, underlay: study.now?.underlay }, passband] : [];
  // A zoom belongs to what was zoomed.
  const next = JSON.stringify([shown, magnitude?.x.max]);
  if (next !== subject) {
    figures.forEach(figure => (figure.destroy(), figure.root.remove()));
    figures = charts.map((chart, i) => new Figure(byId("gains").appendChild(element("figure")), chart, i ? 190 : 380));
    if (figures[0]) addHandles(figures[0], spec => spec.motion !== "level" && shown?.includes(spec.stage) === true);
  }
  subject = next;
  charts.forEach((chart, i) => figures[i].update(chart));
});

watch([design, inside], () => {
  const { magnitude, shown = [] } = design.now ?? {};
  byId("gains").hidden = inside.now > 0 && !shown.includes(inside.now);
  byId("no-response").hidden = !design.now || magnitude != null || inside.now > 0;
});
watch([problem, isCurrent, isDragging], () => {
  byId("gains").classList.toggle("outdated", problem.now != null);
  byId("gains").classList.toggle("behind", !isCurrent.now && !isDragging.now);
  byId("warnings").classList.toggle("stale", problem.now != null || !isCurrent.now);
});
watch([judged], () => byId("warnings").replaceChildren(...warningsOf(judged.now?.warnings ?? [])));

watch([design, form, inside], () => {
  if (isDragging.now) return;
  const { runs = [], shown = [], charted = [] } = design.now ?? {};
  const typeOf = (/** @type {number} */ stage) => form.now?.stages[stage - 1]?.fields[0].value ?? "";
  const views = runs.flatMap(run => [
    ...(run.length > 1 ? [{ stages: run, name: runs.length > 1 ? `Stages ${run.join(", ")}` : "All stages" }] : []),
    ...run.map(stage => ({ stages: [stage], name: `${stage} ${typeOf(stage)}` })),
  ]);
  for (const stage of charted.filter(one => !runs.flat().includes(one))) {
    const after = views.findIndex(({ stages }) => stages[0] > stage);
    views.splice(after < 0 ? views.length : after, 0, { stages: [stage], name: `${stage} ${typeOf(stage)}` });
  }
  const focused = document.activeElement?.id;
  byId("views").hidden = views.length < 2;
  byId("views").replaceChildren(
    ...views.map(({ stages, name }) =>
      button(name, () => focus.set({ stage: stages[0], isAlone: stages.length === 1 }), {
        id: `view-${stages.join("-")}`,
        ariaPressed: `${stages.join() === (inside.now ? `${inside.now}` : shown.join())}`,
      }),
    ),
  );
  if (focused?.startsWith("view-")) document.getElementById(focused)?.focus();
});
