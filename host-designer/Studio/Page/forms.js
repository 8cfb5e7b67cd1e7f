// A card for the head of the spec, for each stage, and for [require].
import { focus, isCurrent, judged, problem } from "./design.js";
import { button, element } from "./dom.js";
import { Field } from "./field.js";
import { byId, start } from "./session.js";
import { edit, form } from "./spec.js";
import { watch } from "./value.js";

class Card {
  /** @param {FormTable} table @param {boolean} isExpanded */
  constructor(table, isExpanded) {
    this.layout = layoutOf(table);
    this.table = table;
    this.fields = table.fields.map(field => new Field(table.table, field));
    this.result = element("p", { className: "note" });
    this.fault = element("p", { className: "fault" });
    this.root = element("fieldset", { className: "card" });
    this.more = button("More keys", () => this.expand(), { className: "more" });
    this.expand(isExpanded);
    const title = { "": "Filter", require: "Require of the whole" }[table.table] ?? `Stage ${table.table}`;
    this.root.ariaLabel = title;
    this.moves = Number(table.table) > 0 ? movesOf(Number(table.table)) : [];
    this.root.append(element("header", {}, element("h3", {}, title), ...this.moves));
    this.root.append(
      ...this.fields.map(field => field.root),
      this.fault,
      element("footer", {}, this.result, this.more),
    );
  }

  /** @param {boolean} [isExpanded] */
  expand(isExpanded) {
    isExpanded = this.root.classList.toggle("expanded", isExpanded);
    Object.assign(this.more, { ariaExpanded: `${isExpanded}`, textContent: isExpanded ? "Fewer keys" : "More keys" });
  }

  /** @param {FormTable} table @param {number} stages */
  show(table, stages) {
    this.table = table;
    table.fields.forEach((field, i) => this.fields[i].show(field));
    this.more.hidden = table.fields.every(field => field.isUsual || field.value);
    if (this.moves.length === 0) return;
    this.moves[0].disabled = table.table === "1";
    this.moves[1].disabled = table.table === `${stages}`;
  }
}

/** @type {Map<string, Card>} */
let cards = new Map();

const adder = /** @type {HTMLSelectElement} */ (byId("add"));
adder.append(...start.types.map(({ name, summary }) => element("option", { value: name, title: summary }, name)));
byId("add-button").onclick = () =>
  edit([{ kind: "add", value: adder.value }]).then(() => {
    const stage = form.now?.stages.length ?? 1;
    focus.set({ stage, isAlone: false });
    document.getElementById(`field-${stage}-type`)?.focus();
  });

watch([form], () => {
  byId("forms").inert = !form.now;
  if (!form.now) return;
  const { head, stages, requirement } = form.now;
  const focused = document.activeElement?.id;
  const old = cards;
  cards = new Map();
  for (const table of [head, ...stages, requirement]) {
    const before = old.get(table.table);
    const card =
      before?.layout === layoutOf(table) ? before : new Card(table, before?.root.matches(".expanded") ?? false);
    card.show(table, stages.length);
    cards.set(table.table, card);
  }
  old.forEach((card, name) => card !== cards.get(name) && card.root.remove());
  [...cards.values()].forEach(({ root }, place) => {
    const parent = byId(place > stages.length ? "last-card" : "cards");
    if (!root.isConnected) parent.insertBefore(root, parent.children[place] ?? null);
  });
  if (focused && document.activeElement === document.body) document.getElementById(focused)?.focus();
});

watch([form, problem, judged, isCurrent], () => {
  const refused = problem.now;
  const all = [...cards.values()];
  /** @type {(table: FormTable, field: FormField) => string | undefined} */
  const blameOf = ({ table }, { key, line }) =>
    refused?.isOutOfReach
      ? refused.missed.find(limit => table === refused.table && key === limit.key)?.text
      : line != null && line === refused?.line
        ? refused.message
        : undefined;
  // The field has the whole of an error, but only its own figure of a spec that is out of reach.
  const isAtField = !refused?.isOutOfReach && all.some(({ table }) => table.fields.some(one => blameOf(table, one)));
  const above = all.filter(({ table }) => table.line != null && table.line <= (refused?.line ?? 0));
  const nearest = above.toSorted((a, b) => Number(a.table.line) - Number(b.table.line)).at(-1);
  const holder = isAtField || !form.now ? null : cards.get(refused?.table ?? nearest?.table.table ?? "");
  for (const card of all) {
    card.fields.forEach((field, i) => field.blame(blameOf(card.table, card.table.fields[i])));
    card.fault.textContent = card === holder ? (refused?.message ?? "") : "";
    card.result.textContent = judged.now?.glance.stages[Number(card.table.table) - 1] ?? "";
    card.result.classList.toggle("stale", refused != null || !isCurrent.now);
  }
});

/** @param {FormTable} table */
function layoutOf({ fields }) {
  return JSON.stringify(fields.map(({ key, help, choices, isLong }) => [key, help, choices, isLong]));
}

/** @param {number} stage */
function movesOf(stage) {
  /**
   * @type {(glyph: string, name: string, kind: SpecEdit["kind"], table: number, next?: number) => HTMLButtonElement}
   */
  const move = (glyph, name, kind, table, next) => {
    // The focus goes with the stage, so that the same key moves it further.
    const run = () =>
      edit([{ kind, table: `${table}` }]).then(() => (document.getElementById(`${name}-${next}`) ?? adder).focus());
    return button(glyph, run, { id: `${name}-${stage}`, title: name, ariaLabel: `${name}: stage ${stage}` });
  };
  return [
    move("↑", "Earlier", "swap", stage - 1, stage - 1),
    move("↓", "Later", "swap", stage, stage + 1),
    move("✕", "Remove", "remove", stage),
  ];
}
