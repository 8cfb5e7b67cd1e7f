// Keeps every column of a table in view, on the screen and on paper.
import { PRINT_PIXELS } from "./figure.js";

const PHONE_PIXELS = 600;

/** Gives each table the roomiest layout that fits: as it is, set tight, or a list for each row. */
export function fitTables(isForPaper = false) {
  const layouts = innerWidth <= PHONE_PIXELS && !isForPaper ? ["listed"] : ["plain", "tight", "listed"];
  for (const holder of document.querySelectorAll(".table")) {
    if (!(holder instanceof HTMLElement)) continue;
    holder.style.width = isForPaper ? `${PRINT_PIXELS}px` : "";
    layouts.some(layout => ((holder.dataset.layout = layout), holder.scrollWidth <= holder.clientWidth));
    holder.style.width = "";
  }
}

addEventListener("resize", () => fitTables());
addEventListener("beforeprint", () => fitTables(true));
addEventListener("afterprint", () => fitTables());
