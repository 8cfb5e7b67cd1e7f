import { Value } from "./value.js";

/** Whether the last request reached the server. */
export const isOnline = new Value(true);

/** What the server refused, in its words. */
export class Problem extends Error {
  /** @param {Partial<Refusal> & { message: string }} given */
  constructor({ message, line = null, isOutOfReach = false, table = null, missed = [] }) {
    super(message);
    this.line = line;
    this.isOutOfReach = isOutOfReach;
    this.table = table;
    this.missed = missed;
  }
}

/**
 * @typedef {object} Asking
 * @property {AbortSignal} [signal]
 * @property {{ stamps: Stamps }} [sources] Gets the files that the answer comes from.
 * @property {(update: BoardUpdate, notices: string[]) => void} [onUpdate]
 * @property {(share: number) => void} [onProgress]
 */

/**
 * Runs a job. It rejects with a Problem, or with the signal's reason once that is aborted.
 * @template {keyof Jobs} Name
 * @param {Name} name
 * @param {Jobs[Name][0]} request
 * @param {Asking} options
 * @returns {Promise<{ result: Jobs[Name][1], notices: string[] }>}
 */
export async function ask(name, request, { signal, sources = { stamps: {} }, onUpdate, onProgress } = {}) {
  sources.stamps = {};
  for await (const line of linesOf(name, request, signal)) {
    signal?.throwIfAborted();
    const answer = JSON.parse(line);
    isOnline.set(true);
    if (answer.progress != null) onProgress?.(answer.progress);
    else if (answer.update) onUpdate?.(answer.update, answer.notices);
    else {
      sources.stamps = answer.stamps;
      if (answer.problem) throw new Problem(answer.problem);
      return answer;
    }
  }
  signal?.throwIfAborted();
  throw stopped();
}

/**
 * Hands the server a file of a drop. Unlike fetch, this tells how much has gone.
 * @param {string} drop @param {File} file @param {Asking} options
 */
export async function upload(drop, file, { signal, onProgress }) {
  const request = new XMLHttpRequest();
  request.open("POST", `upload?${new URLSearchParams({ drop, name: file.name })}`);
  request.upload.onprogress = ({ loaded, total }) => onProgress?.(loaded / total);
  signal?.addEventListener("abort", () => request.abort());
  await new Promise(resolve => ((request.onloadend = resolve), request.send(file)));
  signal?.throwIfAborted();
  if (request.status === 403) throw stopped();
  if (request.status === 0) throw new Problem({ message: `${file.name} could not be sent. Drop it again.` });
  const { problem } = JSON.parse(request.responseText);
  if (problem) throw new Problem(problem);
}

function stopped() {
  isOnline.set(false);
  return new Problem({ message: "The studio has stopped." });
}

/** Ends early if the server does. @param {string} name @param {unknown} request @param {AbortSignal} [signal] */
async function* linesOf(name, request, signal) {
  try {
    const response = await fetch(name, { method: "POST", body: JSON.stringify(request), signal });
    if (!response.body || response.status === 403) return;
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    for (let rest = "", part; !(part = await reader.read()).done;) {
      const lines = part.value.split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? "";
      yield* lines;
    }
  } catch {
    // A lost connection is told by the missing answer.
  }
}

/** Runs tasks of which only the newest counts: starting one cancels the one before. */
export class Newest {
  controller = new AbortController();

  cancel() {
    this.controller.abort();
    this.controller = new AbortController();
  }

  /** @param {(signal: AbortSignal) => Promise<unknown>} task @param {(problem: Problem) => void} onProblem */
  async run(task, onProblem) {
    this.cancel();
    const { signal } = this.controller;
    try {
      await task(signal);
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof Problem)) throw error;
      onProblem(error);
    }
  }
}

/** @param {string} base64 @param {string} type */
export function blobOf(base64, type = "application/octet-stream") {
  const text = atob(base64);
  return new Blob([new Uint8Array(text.length).map((_, i) => text.charCodeAt(i))], { type });
}
