// What the buttons and the keys do. A button names its command in `data-do`.

import { addTypedList, copy, cut, duplicate, paste } from "./clipboard.js";
import { $, complain, countBusy, notify } from "./dom.js";
import { discardOtherWork, prefer, takeOtherWork } from "./draft.js";
import * as editing from "./editing.js";
import { download, exportPicture, save } from "./files.js";
import { find } from "./find.js";
import { focusToward } from "./focus.js";
import { showGenus } from "./genus.js";
import { inspect } from "./inspector.js";
import { cancelDrag, hoveredPlace } from "./pointer.js";
import { showEdge } from "./removed.js";
import * as replacing from "./replacing.js";
import { group } from "./selection.js";
import {
  commit,
  currentAnalysis,
  currentOverlay,
  redo,
  state,
  undo,
  update,
  watch,
} from "./state.js";
import { fitted, moveView, size, toScreen } from "./view.js";
import { without } from "./work.js";

let fitDual = false;

/** Undo or redo. A step to unrelated coordinates gets a new view in the same frame. */
function travel(step, target) {
  step(target && target.frame !== state.work.frame ? { view: fitted(target) } : {});
}

function stepTree(by) {
  const reachable = currentOverlay()?.reachable;
  if (!reachable) return;
  const index = state.treeIndex + by;
  const wraps = `${reachable}` === currentOverlay().count;
  if (wraps) update({ treeIndex: (index + reachable) % reachable });
  else if (index >= 0 && index < reachable) update({ treeIndex: index });
}

// The dual runs around the outside of the graph, so the view widens when it first appears.
watch(["work"], (before) => {
  if (before.work.frame !== state.work.frame) fitDual = state.overlay === "dual";
});
watch(["overlayAnswer"], () => {
  if (!fitDual || !currentOverlay()?.curves || state.held) return;
  fitDual = false;
  commands.fit();
});

const commands = {
  undo: () => travel(undo, state.past.at(-1)),
  redo: () => travel(redo, state.future[0]),
  fit: () => update({ view: fitted(state.work, currentOverlay()?.curves?.flat()) }),
  zoomIn: () => moveView(1.4),
  zoomOut: () => moveView(1 / 1.4),
  find,
  inspect,
  copy,
  cut,
  paste,
  duplicate,
  addTypedList,
  rename: editing.rename,
  weigh: editing.weigh,
  join: editing.joinSelected,
  loop: editing.loop,
  parallel: editing.parallel,
  delete: editing.deleteSelected,
  selectAll: () =>
    update({ selection: group([...state.work.nodes.keys()], [...state.work.edges.keys()]) }),
  boxing: () => update({ boxing: !state.boxing }),
  save,
  export: exportPicture,
  download: download,
  showOther: takeOtherWork,
  discardOther: discardOtherWork,
  open: () => $("picker").click(),
  examples: () => $("examples").showModal(),
  list: () => $("list").showModal(),
  help: () => $("help").showModal(),
  close: () => document.querySelector("dialog[open]")?.close(),
  faces: (faces) => update({ faces, pointed: null }),
  untangle: () => replacing.arrange("auto"),
  arrange: replacing.arrange,
  uncross: replacing.uncross,
  genus: showGenus,
  triangulate: replacing.triangulate,
  turnOut: replacing.turnOut,
  openFile: replacing.openFile,
  previousEmbedding: () => replacing.stepEmbedding(-1),
  nextEmbedding: () => replacing.stepEmbedding(1),
  previousTree: () => stepTree(-1),
  nextTree: () => stepTree(1),
  toPanel: () => $("panel").focus(),
  addNode() {
    const [hovered, side] = [hoveredPlace(), Math.min(size.width, size.height)];
    const from = hovered ? toScreen(hovered) : [size.width / 2, size.height / 2];
    const room = hovered
      ? 40
      : Math.min(130, (0.45 * side) / Math.sqrt(state.work.nodes.length + 1));
    editing.addNodeAt(editing.freePlace(from, room));
  },
  showEdge,
  removeEdges() {
    const edges = currentOverlay()?.removed;
    if (edges) commit(without(state.work, { edges }), { overlay: null });
  },
  /** Moves the selection, or else the focus, or else the view. */
  arrow(dx, dy) {
    if (state.selection) editing.nudge(dx, dy);
    else if (state.focused) focusToward(dx, dy);
    else moveView(1, [0, 0], [(-dx * size.width) / 10, (dy * size.height) / 10]);
  },
  cancel() {
    if (state.task) state.task.cancel();
    else update({ overlay: null });
    notify("Cancelled.");
  },
  escape() {
    cancelDrag();
    if (state.task) commands.cancel();
    else if (state.selection) update({ selection: null });
    else if (state.focused) commands.toPanel();
    else update({ overlay: null, boxing: false });
  },
  async overlay(kind) {
    if (state.overlay === kind) return update({ overlay: null });
    update({ overlay: kind });
    fitDual = kind === "dual" && !currentOverlay()?.curves;
    if (currentOverlay()?.curves) commands.fit();
    const analysis = currentAnalysis();
    if (kind === "dual" && analysis?.planar && analysis.crossed) await commands.untangle();
  },
  clear() {
    commands.close();
    replacing.clear();
  },
  example(name, sizes) {
    commands.close();
    return replacing.example(name, sizes);
  },
  theme() {
    const root = document.documentElement;
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    root.dataset.theme = (root.dataset.theme || system) === "dark" ? "light" : "dark";
    prefer("theme", root.dataset.theme);
  },
};

export async function run(command, ...values) {
  if (state.held && command !== "escape") return;
  countBusy(1);
  try {
    await commands[command](...values);
  } catch (error) {
    if (error.name !== "AbortError") complain(error);
  } finally {
    countBusy(-1);
  }
}
