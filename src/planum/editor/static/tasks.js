// Requests that may take long: their progress, and cancelling, which also stops the server's job.

import { $ } from "./dom.js";
import { ask } from "./server.js";
import { state, update, watch } from "./state.js";

const POLL_MS = 250;

/**
 * As `ask`; `body` may be a promise. The request is kept in the `slot` of the state until it is
 * answered, and cancels the one that was there. A cancelled one throws an AbortError.
 */
export async function askAtLength(slot, label, question, body) {
  state[slot]?.cancel();
  const [job, control] = [Math.random().toString(36).slice(2), new AbortController()];
  const isPresent = () => state[slot]?.job === job;
  const poll = setInterval(async () => {
    const status = await ask("progress", { job }).catch(() => ({}));
    if (status.running && isPresent()) update({ [slot]: { ...state[slot], ...status } });
  }, POLL_MS);
  update({ [slot]: { job, label, cancel: () => control.abort() } });
  try {
    const address = `${question}${question.includes("?") ? "&" : "?"}job=${job}`;
    const answer = await ask(address, await body, control.signal);
    control.signal.throwIfAborted();
    return answer;
  } finally {
    clearInterval(poll);
    if (isPresent()) update({ [slot]: null });
  }
}

export function showProgress() {
  watch(["task", "search"], () => {
    const task = state.task ?? state.search;
    $("progress").hidden = !task;
    if (!task) return;
    const words = task.stage ? `${task.label}: ${task.stage.toLowerCase()}…` : `${task.label}…`;
    if ($("progress-words").textContent !== words) $("progress-words").textContent = words;
    if (task.part) $("progress-bar").value = task.part;
    else $("progress-bar").removeAttribute("value");
  });
}
