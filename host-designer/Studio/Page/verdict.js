// The strip that is always in view.
import { isOnline } from "./api.js";
import { isCurrent, isDragging, judged, problem } from "./design.js";
import { element } from "./dom.js";
import { classOf } from "./page.js";
import { byId } from "./session.js";
import { draft, typing } from "./spec.js";
import { watch } from "./value.js";

watch([judged], () => {
  const { figures = [], margins = [] } = judged.now?.glance ?? {};
  byId("figures").replaceChildren(
    ...figures.map(({ label, text, detail, passed }) =>
      element(
        "div",
        { className: classOf(passed) },
        element("dt", {}, label),
        element("dd", {}, element("b", {}, text), element("small", {}, detail)),
      ),
    ),
  );
  byId("margins").replaceChildren(
    ...margins.map(({ label, text, detail, passed }) =>
      element("li", { className: classOf(passed) }, `${label} `, element("b", {}, text), ` (${detail})`),
    ),
  );
});

watch([judged, problem, isCurrent, draft, typing, isDragging, isOnline], () => {
  const isWorking = !isCurrent.now;
  const { state, headline, detail } = wordsFor(isWorking);
  byId("verdict").className = state;
  byId("headline").textContent = headline;
  byId("detail").textContent = byId("detail").title = detail;
  for (const id of ["figures", "margins"]) byId(id).classList.toggle("stale", isWorking || problem.now != null);
});

/** @param {boolean} isWorking */
function wordsFor(isWorking) {
  const [refused, last] = [problem.now, judged.now];
  if (!draft.now.name) return { state: "", headline: "No spec is open", detail: "" };
  if (isWorking && !isOnline.now) return { state: "", headline: "Not designed", detail: "The studio has stopped." };
  if (typing.now)
    return { state: "working", headline: "Editing…", detail: "An empty field removes its key when you leave it." };
  if (isWorking && isDragging.now) {
    const detail =
      refused?.message ?? "Curves are in floating point. The integers, and all else, follow when you let go.";
    return { state: "working", headline: "Preview", detail };
  }
  if (refused && !isWorking) {
    const headline = refused.isOutOfReach ? "Out of reach" : "No design";
    const detail = `${refused.line ? `Line ${refused.line}: ` : ""}${refused.message}`;
    return { state: "failed", headline: last ? `${headline}; the last good one is shown, stale` : headline, detail };
  }
  if (isWorking || !last) return { state: "working", headline: "Designing…", detail: "Searching for the integers." };
  const { passed, verdict } = last.glance;
  const headline = passed == null ? "Designed" : passed ? "Met" : "Missed";
  const count = last.warnings.length;
  const warnings = count === 0 ? "" : `, with ${count} warning${count > 1 ? "s" : ""}`;
  return {
    state: passed !== false && count > 0 ? "wary" : classOf(passed),
    headline: headline + warnings,
    detail: verdict,
  };
}
