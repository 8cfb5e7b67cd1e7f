import { Figure } from "./figure.js";
import { fitTables } from "./tables.js";

for (const root of document.querySelectorAll("figure")) {
  new Figure(root, JSON.parse(root.querySelector("script")?.textContent ?? ""));
}
fitTables();
