// Keeping the work in the browser. The tab's sessionStorage restores it after a reload, even with
// two tabs open. localStorage restores it in the next run of the server, and holds the newest work
// of all tabs. Another tab's unsaved work that it displaces is kept and offered.

import { $, finishTyping, notify } from "./dom.js";
import { commit, state, watch } from "./state.js";
import { fitted } from "./view.js";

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

const TAB = `planum-tab-${Math.random()}`; // the name of a lock, which is held while the page lives

const key = () => `planum-draft-1:${state.file?.id ?? ""}`;
const asideKey = () => `planum-aside-1:${state.file?.id ?? ""}`;
const seen = new Set(); // the ids of the works that this tab has had
let editedAt = 0;

/** Run `action`, or return null: storage may be forbidden, full, or hold something else. */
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
 * Every step after the opening of another file has a name. In an older draft an example may have
 * lost it, and Save would write that to the file of the command line.
 */
function withNames(draft) {
  let name;
  for (const step of [...draft.past, draft.work, ...draft.future]) name = step.name ??= name;
  return draft;
}

const stored = (store, name) => attempt(() => JSON.parse(window[store].getItem(name)));
const stepsOf = ({ past, work, future }) => [...past, work, ...future];
const isUnsaved = (draft) => draft.work.id !== draft.savedId;

function draftIn(store) {
  const draft = stored(store, key());
  return FIELDS.every((field) => draft?.[field] !== undefined) ? withNames(draft) : null;
}

async function isOpen(tab) {
  const { held = [] } = (await navigator.locks?.query().catch(() => null)) ?? {};
  return held.some(({ name }) => name === tab);
}

/**
 * The fields of the state to go on with. In a new tab, a named file overrides work that was
 * saved, wherever that was saved to. Newer work of a tab that is closed overrides this tab's own.
 */
export async function storedDraft() {
  const [own, lasting] = STORES.map(draftIn);
  let draft = own ?? (state.file && lasting && !isUnsaved(lasting) ? null : lasting);
  const isNewer = own && lasting?.editedAt > (own.editedAt ?? 0);
  if (isNewer && lasting.work.id !== own.work.id && !(await isOpen(lasting.tab))) {
    const hasOwn = stepsOf(lasting).some(({ id }) => id === own.work.id);
    draft = { ...lasting, past: hasOwn ? lasting.past : [...lasting.past, own.work] };
  }
  if (!draft) return null;
  editedAt = draft.editedAt ?? 0;
  for (const { id } of stepsOf(draft)) seen.add(id);
  return Object.fromEntries(FIELDS.map((field) => [field, draft[field]]));
}

/** Unsaved work that only another tab has had. */
function otherWork() {
  const drafts = [draftIn("localStorage"), stored("localStorage", asideKey())];
  return drafts.find((draft) => draft?.work && isUnsaved(draft) && !seen.has(draft.work.id))?.work;
}

function offerOtherWork() {
  $("other-tab").hidden = !otherWork();
}

export function takeOtherWork() {
  const work = otherWork();
  if (work) commit(work, { view: fitted(work) });
  discardOtherWork(work);
}

export function discardOtherWork(work = otherWork()) {
  seen.add(work?.id);
  if (stored("localStorage", asideKey())?.work?.id === work?.id)
    attempt(() => localStorage.removeItem(asideKey()));
  offerOtherWork();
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
  Object.assign(draft, { editedAt, tab: TAB });
  const history = {
    past: fitting(state.past.toReversed()).reverse(),
    future: fitting(state.future),
  };
  const [text, other] = [JSON.stringify({ ...draft, ...history }), draftIn("localStorage")];
  const isNewest = editedAt >= (other?.editedAt ?? 0);
  if (isNewest && other && isUnsaved(other) && !seen.has(other.work.id))
    attempt(() => localStorage.setItem(asideKey(), JSON.stringify({ work: other.work })));
  const kept = STORES.slice(0, 1 + isNewest).map((name) => {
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
  function flushSoon() {
    clearTimeout(timer);
    timer = setTimeout(flush, 400);
  }
  function leave() {
    finishTyping();
    attempt(() => sessionStorage.setItem("planum-list", $("list-text").value));
    flush();
  }
  navigator.locks?.request(TAB, () => new Promise(() => {})).catch(() => {});
  $("list-text").value = attempt(() => sessionStorage.getItem("planum-list")) ?? "";
  seen.add(state.work.id);
  watch(["work"], (before) => {
    if (before.work.id !== state.work.id) editedAt = Date.now();
    seen.add(state.work.id);
  });
  watch(FIELDS, flushSoon);
  if (editedAt) flushSoon(); // so that the draft names this page's lock
  addEventListener("storage", offerOtherWork);
  offerOtherWork();
  document.addEventListener("visibilitychange", flush);
  addEventListener("pagehide", leave);
  addEventListener("beforeunload", (event) => {
    leave();
    if (!safe && state.work.id !== state.savedId) event.preventDefault();
  });
}
