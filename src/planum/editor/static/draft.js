// Keeping the work in the browser. The tab's own storage answers a reload, even with two tabs
// open; the lasting one answers the next run of the server.

import { notify } from "./dom.js";
import { state, watch } from "./state.js";

const FIELDS = [
  "work",
  "past",
  "future",
  "version",
  "savedId",
  "faces",
  "overlay",
  "treeIndex",
  "view",
];
const HISTORY_ITEMS = 12_000; // nodes, edges and bends, over all the steps that are kept
const STORES = ["sessionStorage", "localStorage"];

const key = () => `planum-draft-1:${state.file?.id ?? ""}`;

/** Storage may be forbidden, full, or hold something else. */
function attempt(action) {
  try {
    return action();
  } catch {
    return null;
  }
}

export const preference = (name) => attempt(() => localStorage.getItem(`planum-${name}`));
export const prefer = (name, value) => attempt(() => localStorage.setItem(`planum-${name}`, value));

/**
 * Every step after the opening of another file bears a name. In an older draft an example may have
 * lost it, and Save would write that to the file of the command line.
 */
function withNames(draft) {
  let name;
  for (const step of [...draft.past, draft.work, ...draft.future]) name = step.name ??= name;
  return draft;
}

/** In a new tab, a named file goes before work that was saved, wherever that was saved to. */
export function storedDraft() {
  const [own, lasting] = STORES.map((store) => {
    const draft = attempt(() => JSON.parse(window[store].getItem(key())));
    return FIELDS.every((field) => draft?.[field] !== undefined) ? withNames(draft) : null;
  });
  return own ?? (state.file && lasting?.work.id === lasting?.savedId ? null : lasting);
}

/** As many of the steps, nearest first, as there is room for. */
function fitting(steps) {
  let room = HISTORY_ITEMS;
  return steps.filter(({ nodes, edges }) => {
    room -= edges.reduce((sum, edge) => sum + 1 + (edge.bends?.length ?? 0), nodes.length);
    return room >= 0;
  });
}

function store() {
  const draft = Object.fromEntries(FIELDS.map((field) => [field, state[field]]));
  const history = {
    past: fitting(state.past.toReversed()).reverse(),
    future: fitting(state.future),
  };
  const text = JSON.stringify({ ...draft, ...history });
  const kept = STORES.map((name) => {
    const write = (value) => attempt(() => window[name].setItem(key(), value) ?? true);
    return write(text) || write(JSON.stringify({ ...draft, past: [], future: [] }));
  });
  return kept.every(Boolean);
}

export function keepDraft() {
  let [timer, safe, warned] = [0, true, false];
  function flush() {
    if (!timer) return;
    clearTimeout(timer);
    [timer, safe] = [0, store()];
    if (!safe && !warned)
      notify("The browser has no room to keep this work: save it before you leave.", true);
    warned = !safe;
  }
  watch(FIELDS, () => {
    clearTimeout(timer);
    timer = setTimeout(flush, 400);
  });
  document.addEventListener("visibilitychange", flush);
  addEventListener("pagehide", flush);
  addEventListener("beforeunload", (event) => {
    flush();
    if (!safe && state.work.id !== state.savedId) event.preventDefault();
  });
}
