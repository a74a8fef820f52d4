// Asking the server, and noticing when it is gone.

import { state, update } from "./state.js";

const PING_MS = 2000;

export class Unreachable extends Error {}

/** Send JSON or a file. A refusal throws an Error with the server's message and `status`. */
export async function ask(question, body = {}, signal = undefined) {
  let response;
  let answer;
  try {
    const payload = body instanceof Blob ? body : JSON.stringify(body);
    response = await fetch(`api/${question}`, { method: "POST", body: payload, signal });
    answer = await response.json();
  } catch {
    signal?.throwIfAborted();
    throw lost("stopped");
  }
  if (response.status === 403) throw lost("replaced");
  update({ offline: null });
  if (!response.ok) throw Object.assign(new Error(answer.error), { status: response.status });
  return answer;
}

function lost(how) {
  update({ offline: how });
  return new Unreachable("This needs the server: run planum edit again.");
}

export function keepInTouch() {
  let isOpen = false; // unanswered ones would use up the browser's connections
  setInterval(async () => {
    if (isOpen || document.hidden || state.offline === "replaced") return;
    isOpen = true;
    await ask("ping").catch(() => {});
    isOpen = false;
  }, PING_MS);
}
