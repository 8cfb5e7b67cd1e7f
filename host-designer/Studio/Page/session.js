import { ask } from "./api.js";

/** What the server offers. It is asked for once, before the rest of the page starts. */
export const start = (await ask("start", null)).result;

/** This working folder's part of a storage of the browser. */
class Store {
  prefix = `${start.folder}\n`;

  /** @param {Storage} storage */
  constructor(storage) {
    this.storage = storage;
  }

  /** @param {string} key */
  get(key) {
    return JSON.parse(this.storage.getItem(this.prefix + key) ?? "null");
  }

  /** Null removes it. @param {string} key @param {unknown} value @returns Whether there was room. */
  set(key, value) {
    try {
      if (value == null) this.storage.removeItem(this.prefix + key);
      else this.storage.setItem(this.prefix + key, JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  }

  keys() {
    return Object.keys(this.storage).flatMap(key => (key.startsWith(this.prefix) ? key.slice(this.prefix.length) : []));
  }
}

/** What all tabs share. It outlasts them and the server. */
export const kept = new Store(localStorage);
/** What is this tab's alone. It outlasts a reload. */
export const keptByTab = new Store(sessionStorage);

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found;
}

/** Says something for a while, without taking the focus. @param {string} text */
export function say(text, isBad = false) {
  const toast = byId("toast");
  toast.textContent = text;
  toast.className = isBad ? "verdict failed" : "verdict";
  hush();
  toast.animate({ visibility: ["visible", "visible"] }, 4000 + 40 * text.length);
}

function hush() {
  byId("toast")
    .getAnimations()
    .forEach(animation => animation.cancel());
}

addEventListener("pointerdown", hush);
