// A working folder, the built tool and Chromium, for the tests and the benchmark.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { after, test as nodeTest } from "node:test";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

/** @import { Browser, BrowserContextOptions, Locator, Page } from "playwright-core" */

const TOOL = fileURLToPath(new URL("../../host-designer/Cli/bin/Debug/net10.0/nanofilter.dll", import.meta.url));

export const LOWPASS = `# A comment that must survive.
rate = 1000
type = "lowpass"
pass = 100   # the edge
stop = 150
ripple_db = 0.5
attenuation_db = 40
`;

/** It designs in no time. */
export const NOTCH = 'rate = 1000\ntype = "notch"\nat = 50\nwidth = 2\n';

export class Rig {
  /** Script errors and refusals by the content policy, of every page. @type {string[]} */
  errors = [];
  /** @type {(() => unknown)[]} */
  cleanups = [];
  /** @type {Promise<Browser> | undefined} */
  browser;
  /** @type {Promise<{ address: string, stop: () => unknown, stderr: NodeJS.ReadableStream }> | undefined} */
  server;

  /** A rig with a host uses its folder, its browser and its studio, which are slow to start. @param {Rig} [host] */
  constructor(host) {
    /** @type {Rig} */
    this.host = host ?? this;
    /** @type {string} */
    const folder = host?.folder ?? mkdtempSync(join(tmpdir(), "nanofilter-"));
    this.folder = folder;
    const paths = () => (host ? readdirSync(folder).map(name => join(folder, name)) : [folder]);
    this.cleanups.push(() => paths().forEach(path => rmSync(path, { recursive: true })));
  }

  /** @param {string[]} args */
  run(...args) {
    return execFileSync("dotnet", [TOOL, ...args], { cwd: this.folder, encoding: "utf8", stdio: "pipe" });
  }

  /** @param {string} name @param {string | Buffer} text */
  write(name, text) {
    writeFileSync(join(this.folder, name), text);
  }

  /** @param {string} name */
  read(name) {
    return readFileSync(join(this.folder, name), "utf8");
  }

  /** Writes a generated signal as a file. @param {string} name @param {string} signal @param {number} rateHz */
  record(name, signal, rateHz, seconds = 30) {
    this.write(".same.toml", `rate = ${rateHz}\ntype = "gain"\ngain = 1`);
    this.run("run", ".same.toml", signal, "--seconds", `${seconds}`, "-o", name);
    return join(this.folder, name);
  }

  /** @param {string} program @param {string[]} args */
  start(program, ...args) {
    const child = spawn(program, args, { cwd: this.folder });
    child.stderr.resume();
    const exit = once(child, "exit");
    const stop = () => (child.kill(), exit);
    this.cleanups.push(stop);
    return { child, stop };
  }

  /** @param {string[]} args */
  startTool(...args) {
    return this.start("dotnet", TOOL, ...args);
  }

  /**
   * A virtual board behind a serial port, which nf.config names. It keeps its flash when it is unplugged.
   * @param {string[]} args For `emulate`.
   */
  async plugIn(...args) {
    const far = join(this.folder, "far");
    const cable = this.start("socat", `pty,raw,echo=0,link=${this.port}`, `pty,raw,echo=0,link=${far}`);
    while (!existsSync(far)) await setTimeout(20);
    const board = this.startTool("emulate", "--port", far, "--flash-dir", "flash", ...args);
    await new Promise(resolve => board.child.stderr.on("data", text => `${text}`.includes("Ctrl+C") && resolve(null)));
    return () => Promise.all([cable.stop(), board.stop()]);
  }

  get port() {
    return join(this.folder, "near");
  }

  /** @param {string[]} args */
  async studio(...args) {
    const { child, stop } = this.startTool("studio", "--no-open", ...args);
    const [address] = await once(createInterface(child.stdout), "line");
    return { address: `${address}`, stop, pid: child.pid, stderr: child.stderr };
  }

  /**
   * Opens a page in a browser that remembers nothing.
   * @param {string} address @param {BrowserContextOptions} options
   */
  async open(address, options = {}) {
    const { host } = this;
    if (!host.browser) host.cleanups.push(async () => (await host.browser)?.close());
    host.browser ??= chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
    const context = await (await host.browser).newContext({ viewport: { width: 1440, height: 900 }, ...options });
    this.cleanups.push(() => context.close());
    context.setDefaultTimeout(Number(process.env.PATIENCE_MS ?? 30_000));
    context.on("weberror", error => this.errors.push(`${error.error().stack}`));
    context.on("console", line => line.text().includes("Content Security") && this.errors.push(line.text()));
    const page = await context.newPage();
    await page.goto(address);
    return page;
  }

  async address() {
    return (await (this.host.server ??= this.host.studio())).address;
  }

  /**
   * Opens the shared studio, on a spec as f.toml or else on none.
   * @param {string} [spec] @param {BrowserContextOptions} options
   */
  async visit(spec, options = {}) {
    if (spec) this.write("f.toml", spec);
    const address = await this.address();
    const page = await this.open(spec ? `${address}#f.toml` : address, options);
    await (spec ? verdict(page, "(Met|Designed|Out of reach)") : page.locator("#opening").waitFor());
    return page;
  }

  /** The next visit starts it again, on the same port. */
  async stopStudio() {
    await (await this.host.server)?.stop();
    this.host.server = undefined;
  }

  async close() {
    for (const cleanup of this.cleanups.toReversed()) await cleanup();
    assert.deepEqual(this.errors, []);
  }
}

/** What the tests of one file share. @type {Rig | undefined} */
let shared;

/** A test that starts with an empty folder. @param {string} name @param {(rig: Rig) => Promise<void>} body */
export function test(name, body) {
  if (!shared) after(() => shared?.close());
  shared ??= new Rig();
  nodeTest(name, { timeout: 90_000 }, async context => {
    const rig = new Rig(shared);
    context.after(() => rig.close());
    await body(rig);
  });
}

/** Another tab of the same browser, at the same address. @param {Page} page */
export async function secondTab(page) {
  const other = await page.context().newPage();
  await other.goto(page.url());
  await verdict(other, "Met");
  return other;
}

/** Waits until the page has looked at the disk again, and acted on it. @param {Page} page */
export async function looked(page) {
  for (let looks = 0; looks < 2; looks++) await page.waitForResponse("**/read");
}

/** Gives the page files, as a drop does. @param {Page} page @param {Record<string, string | Buffer>} files */
export async function drop(page, files) {
  const given = Object.entries(files).map(([name, data]) => ({
    name,
    mimeType: "text/plain",
    buffer: Buffer.from(data),
  }));
  await page.setInputFiles("#picker", given);
}

/** The text of a download. @param {Page} page @param {string} kind */
export async function download(page, kind) {
  await page.getByRole("tab", { name: "Download" }).click();
  const choice = page.locator("#download-list").getByText(kind, { exact: true });
  const [made] = await Promise.all([page.waitForEvent("download"), choice.click()]);
  return readFileSync(await made.path(), "utf8");
}

/** A CSV at 1000 Hz, with a sine in each channel. @param {Record<string, number>} tonesHz By the channels' names. */
export function tones(tonesHz, rows = 2000) {
  const row = (/** @type {number} */ n) =>
    [n / 1000, ...Object.values(tonesHz).map(hz => Math.sin((2 * Math.PI * hz * n) / 1000).toFixed(3))].join();
  return [`Time (s),${Object.keys(tonesHz)}`, ...Array.from({ length: rows }, (_, n) => row(n))].join("\n");
}

/** Waits until the spec's text has something in it. @param {Page} page @param {string | RegExp} part */
export async function holds(page, part) {
  await page.waitForFunction(part => {
    const { value } = /** @type {HTMLTextAreaElement} */ (document.getElementById("text"));
    return typeof part === "string" ? value.includes(part) : part.test(value);
  }, part);
}

/** Waits until the verdict starts with these words. @param {Page} page @param {string} headline */
export async function verdict(page, headline) {
  await page.locator("#headline", { hasText: new RegExp(`^${headline}`) }).waitFor();
}

/** A place on an element, by shares from its top left. @param {Locator} on @returns {Promise<[number, number]>} */
export async function placeOn(on, across = 0.5, down = 0.5) {
  await on.scrollIntoViewIfNeeded();
  const box = await on.boundingBox();
  if (!box) throw new Error(`${on} is not shown.`);
  return [box.x + across * box.width, box.y + down * box.height];
}

/** Connects to a board on the Board tab. @param {Page} page */
export async function connect(page, port = "emulator") {
  await page.getByRole("tab", { name: "Board" }).click();
  await page.selectOption("#port", port);
  await page.click("#connect");
}

/** Waits until the page says this of the board. @param {Page} page @param {string | RegExp} words */
export async function onBoard(page, words) {
  await page.locator("#on-board", { hasText: words }).waitFor();
}
