import { ask, blobOf, Newest } from "./api.js";
import { button, element } from "./dom.js";
import { noteOf, verdictOf, warningsOf } from "./page.js";
import { recording } from "./recording.js";
import { byId, start } from "./session.js";
import { draft, edited, waiting } from "./spec.js";
import { watch } from "./value.js";

const making = new Newest();
const news = byId("download-news");

// What was said of the last download need not hold for the next.
watch([draft, recording], () => news.querySelector(".working") || news.replaceChildren());

/** @param {string} name @param {Blob} blob */
export function offer(name, blob) {
  const link = element("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Only the server can make a form's edit, so those that it has missed go at the end, as comments. */
export async function offerSpec() {
  await edited();
  const missed = waiting.map(({ kind, table, key, value }) => {
    const words = [Number(table) > 0 ? `stage ${table}:` : table, key ? `${key} =` : kind, value];
    return `\n# Not yet made: ${words.filter(Boolean).join(" ").replaceAll("\n", "\n# ")}\n`;
  });
  offer(draft.now.name.replace(/^.*\//, ""), new Blob([draft.now.text, ...missed]));
}

/** @param {string} kind */
function download(kind) {
  news.replaceChildren(element("p", { className: "note working" }, "Working…"));
  making.run(
    async signal => {
      await edited();
      const { result, notices } = await ask(
        "download",
        { draft: draft.now, kind, recording: recording.now },
        { signal },
      );
      offer(result.name, blobOf(result.bytes));
      const notes = (result.notes ?? []).map(noteOf);
      news.replaceChildren(verdictOf(`Downloaded ${result.name}.`, null), ...warningsOf(notices), ...notes);
    },
    problem => news.replaceChildren(verdictOf(problem.message, false)),
  );
}

byId("download-list").append(
  ...[{ kind: "spec", summary: "the text, as it stands" }, ...start.downloads].map(({ kind, summary }) => {
    const choice = button("", () => (kind === "spec" ? offerSpec() : download(kind)));
    choice.append(element("b", {}, kind), element("small", {}, summary));
    return choice;
  }),
);
