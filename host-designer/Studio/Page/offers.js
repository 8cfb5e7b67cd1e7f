// A card for each stage that is commented out, as a suggestion does with an uncertain one.
import { button, element } from "./dom.js";
import { noteOf } from "./page.js";
import { recording } from "./recording.js";
import { byId } from "./session.js";
import { edit, form } from "./spec.js";
import { watch } from "./value.js";

let shown = "";

watch([form, recording], () => {
  const offers = form.now?.offers ?? [];
  // A button that is replaced between the press and the release gets no click.
  const next = JSON.stringify([offers, recording.now != null]);
  if (next === shown) return;
  shown = next;
  const advice = noteOf("If you know the signal's band, give it as “Band to keep” and suggest again.");
  byId("offers").replaceChildren(...offers.map(cardOf), ...(offers.length > 0 && recording.now ? [advice] : []));
});

/** @param {FormOffer} offer */
function cardOf({ reason, toml }) {
  const type = /^type *= *["'](.*?)["']/m.exec(toml)?.[1] ?? "stage";
  const use = button(`Use the ${type}`, () => edit([{ kind: "uncomment", value: toml }]), { title: toml });
  return element(
    "div",
    { className: "offer" },
    element("p", {}, element("b", {}, "Left out. "), reason.replace(" Commented out:", " In doubt:")),
    use,
  );
}
