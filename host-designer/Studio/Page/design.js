// Keeps a design in step with the spec: floating point during a drag, and the integers otherwise.
import { ask, Newest } from "./api.js";
import { Sources } from "./sources.js";
import { draft, isAhead } from "./spec.js";
import { nothing, Value, watch } from "./value.js";

/** @import { Problem } from "./api.js" */

/** A preview may run this long before a newer one cancels it. Cancelling each at once would show none. */
const PATIENCE_MS = 250;
const TYPING_DELAY_MS = 80;

export const isDragging = new Value(false);
/** Whose response is shown: a stage alone, or the linear run that it is in. */
export const focus = new Value({ stage: 1, isAlone: false });
/** The last that could be made. @type {Value<Design | null>} */
export const design = nothing();
/** Of the last design with integers. @type {Value<{ glance: Glance, warnings: string[] } | null>} */
export const judged = nothing();
/** Why the spec has no design. @type {Value<Problem | null>} */
export const problem = nothing();
/** The draft that the verdict or the problem is about. @type {Value<Draft | null>} */
export const settled = nothing();
/** Whether they are about the spec as the user sees it now. */
export const isCurrent = new Value(false);

// Whatever follows the draft then follows its files of coefficients and nf.config too.
const sources = new Sources(() => draft.set({ ...draft.now }));
const designing = new Newest();
/** @type {{ sinceMs: number, draft: Draft } | null} */
let preview = null;
let timer = 0;
let name = "";
let wasDragging = false;

watch([draft, settled, isAhead], () => isCurrent.set(settled.now === draft.now && !isAhead.now));
watch([draft, focus, isDragging], () => {
  clearTimeout(timer);
  if (draft.now.name !== name) {
    name = draft.now.name;
    [design, judged, problem].forEach(value => value.set(null));
    focus.set({ stage: 1, isAlone: false });
  }
  // Letting go of a handle is no keystroke that another may follow.
  const restMs = wasDragging ? 0 : TYPING_DELAY_MS;
  wasDragging = isDragging.now;
  const waitMs = !isDragging.now ? restMs : (preview?.sinceMs ?? 0) + PATIENCE_MS - performance.now();
  if (!isDragging.now) designing.cancel();
  if (name) timer = window.setTimeout(follow, isDragging.now && !preview ? 0 : waitMs);
});

async function follow() {
  clearTimeout(timer);
  const [asked, isIdeal] = [draft.now, isDragging.now];
  const own = (preview = isIdeal ? { sinceMs: performance.now(), draft: asked } : null);
  await designing.run(
    async signal => {
      const { result, notices } = await ask("design", { draft: asked, ...focus.now, isIdeal }, { signal, sources });
      design.set(result);
      problem.set(null);
      if (!result.glance) return;
      judged.set({ glance: result.glance, warnings: notices });
      settled.set(asked);
    },
    refused => {
      problem.set(refused);
      if (!isIdeal) settled.set(asked);
    },
  );
  if (!own || preview !== own) return;
  preview = null;
  if (isDragging.now && draft.now !== asked) follow();
}
