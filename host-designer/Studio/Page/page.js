// Shows a report's parts, as HtmlReport.cs writes them to a file.
import { worded } from "./controls.js";
import { element } from "./dom.js";
import { Figure } from "./figure.js";
import { fitTables } from "./tables.js";

/** @param {boolean | null} passed */
export const classOf = passed => (passed == null ? "" : passed ? "passed" : "failed");

/** @param {string[]} texts */
export const warningsOf = texts => texts.map(text => element("p", { className: "warning" }, ...worded(text)));

/** @param {string} text */
export const noteOf = text => element("p", { className: "note" }, ...worded(text));

/** @param {string} text @param {boolean | null} passed */
export const verdictOf = (text, passed) => element("p", { className: `verdict ${classOf(passed)}` }, ...worded(text));

/** @param {ReportTable} table @param {(row: number) => Node} [leadOf] Makes a further first cell. */
export function tableOf({ headings, rows }, leadOf) {
  const head = element("tr", {}, leadOf && element("th"), ...headings.map(text => element("th", {}, text)));
  const body = rows.map(({ cells, passed }, row) => {
    const made = cells.map(text => element("td", { className: text.length < 16 ? "short" : "" }, text));
    made.forEach((cell, column) => (cell.dataset.label = headings[column] ?? ""));
    return element("tr", { className: classOf(passed) }, leadOf && element("td", {}, leadOf(row)), ...made);
  });
  const className = headings.length > 0 ? "" : "figures";
  return element("div", { className: "table" }, element("table", { className }, headings.length > 0 && head, ...body));
}

/** A place for charts that change. One that keeps its title keeps its zoom. */
export class Charts {
  root = element("div", { className: "charts" });
  /** @type {Map<string, Figure>} */
  figures = new Map();

  /** @param {Chart[]} charts */
  show(charts, height = 260) {
    const old = this.figures;
    this.figures = new Map();
    for (const chart of charts) {
      // A slider is made for its frames.
      const same = chart.frames.length === 1 ? old.get(chart.title) : undefined;
      if (same) old.delete(chart.title);
      same?.update(chart);
      this.figures.set(chart.title, same ?? new Figure(this.root.appendChild(element("figure")), chart, height));
    }
    old.forEach(figure => (figure.destroy(), figure.root.remove()));
    [...this.figures.values()].forEach((figure, place) => (figure.root.style.order = `${place}`));
  }
}

/** A place for a whole report. */
export class Report {
  root = element("div");
  /** @type {Charts[]} */
  charts = [];

  /** @param {ReportPage["sections"]} sections @param {(section: number, row: number) => Node} [leadOf] */
  show(sections, leadOf) {
    this.charts.splice(sections.length).forEach(charts => charts.show([]));
    this.root.replaceChildren(
      ...sections.map(({ heading, tables, warnings, notes, charts }, index) =>
        element(
          "section",
          { hidden: tables.length + warnings.length + notes.length + charts.length === 0 },
          element("h2", {}, heading),
          ...tables.map(table => tableOf(table, leadOf && (row => leadOf(index, row)))),
          ...warningsOf(warnings),
          ...notes.map(noteOf),
          (this.charts[index] ??= new Charts()).root,
        ),
      ),
    );
    sections.forEach((section, index) => this.charts[index].show(section.charts));
    fitTables();
  }
}
