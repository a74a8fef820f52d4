// Everything that the page knows, and the history of the work.

import { newWork } from "./work.js";

const MOST_UNDONE = 200;
const listeners = [];
let gesture = null; // {made}: while it is set, edits that follow on `made` are one step with it

export const state = {
  work: newWork(),
  past: [],
  future: [],
  file: null, // of the command line: {name, id, writable}
  version: null, // of that file, as this page last read or wrote it
  savedId: null,
  rules: { nodes: Infinity, edges: Infinity, findings: [] }, // the server's limits, and its keys
  faces: "drawn",
  overlay: null,
  treeIndex: 0,
  analysis: null, // answers of the server; each holds the `work` that it is about
  overlayAnswer: null,
  selection: null, // {nodes, edges}, not both empty
  joining: false, // whether the next node chosen is joined to the selected one; or "asked", by Join
  focused: null, // the {node} or {edge} that has the focus
  pointed: null, // {node}, {edge} or {face}
  held: null, // the {nodes, edges} that are being dragged
  boxing: false, // whether a plain drag selects, and does not pan
  task: null, // the long question whose answer will replace the work: {label, stage, part, cancel}
  search: null, // the same for an overlay
  view: { x: 0, y: 0, scale: 1 }, // the point in the middle of the board, and pixels to a unit
  offline: null, // why the server does not answer
};

/** Call `listener(before)` whenever one of these fields of the state changes. */
export function watch(fields, listener) {
  listeners.push({ fields, listener });
}

export function update(changes) {
  const before = { ...state };
  Object.assign(state, changes);
  if (state.work.shape !== before.work.shape) {
    Object.assign(state, {
      selection: changes.selection ?? null,
      focused: null,
      pointed: null,
      treeIndex: changes.treeIndex ?? 0,
    });
  }
  if (state.selection !== before.selection) state.joining = changes.joining ?? false;
  const differing = Object.keys(state).filter((field) => state[field] !== before[field]);
  for (const { fields, listener } of listeners) {
    if (fields.some((field) => differing.includes(field))) listener(before);
  }
}

/** Make `work` the present, as one step from `previous`. It throws if there is no room for it. */
export function commit(work, changes = {}, previous = state.work) {
  for (const kind of ["nodes", "edges"]) {
    if (work[kind].length > Math.max(state.rules[kind], previous[kind].length))
      throw new Error(`The editor holds up to ${state.rules[kind].toLocaleString("en")} ${kind}.`);
  }
  const isStep = work !== previous && gesture?.made !== previous;
  if (gesture && work !== previous) gesture.made = work;
  const history = { past: [...state.past.slice(1 - MOST_UNDONE), previous], future: [] };
  update({ work, ...(isStep ? history : {}), ...changes });
}

/** Run `edit`. Edits in a row with the same `token`, which is any object, are one step to undo. */
export function asPartOf(token, edit) {
  gesture = token;
  try {
    return edit();
  } finally {
    gesture = null;
  }
}

export function undo(changes) {
  const { work, past, future } = state;
  if (past.length)
    update({ work: past.at(-1), past: past.slice(0, -1), future: [work, ...future], ...changes });
}

export function redo(changes) {
  const { work, past, future } = state;
  if (future.length)
    update({ work: future[0], past: [...past, work], future: future.slice(1), ...changes });
}

/** The analysis, if it is about these nodes and edges. During a drag it may lag by a frame. */
export function currentAnalysis() {
  return state.analysis?.work.shape === state.work.shape ? state.analysis : null;
}

export function currentFaces() {
  const analysis = currentAnalysis();
  return (analysis?.mode === state.faces && analysis.faces) || null;
}

export function currentOverlay() {
  const answer = state.overlayAnswer;
  return answer?.kind === state.overlay && answer.work.shape === state.work.shape ? answer : null;
}
