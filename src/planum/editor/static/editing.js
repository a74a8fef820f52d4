// Edits of what is selected, and what it means to choose a node or an edge.

import { $, announce, notify } from "./dom.js";
import { distance, halfway } from "./geometry.js";
import { tellOfEdit } from "./notices.js";
import { currentScene } from "./paint.js";
import { groupOf, isSelected, only, target } from "./selection.js";
import { commit, state, update } from "./state.js";
import { nodeText } from "./texts.js";
import { toPlane } from "./view.js";
import { describe } from "./words.js";
import {
  addEdge,
  addNode,
  bendEdge,
  isWeighted,
  joins,
  moveNodes,
  renameNode,
  route,
  weighEdges,
  without,
} from "./work.js";

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const NUDGE = 10; // pixels

export function join(u, v) {
  const reach = (14 + 4 * currentScene().radius) / state.view.scale;
  commit(addEdge(state.work, u, v, reach));
  tellOfEdit(`Added: ${describe({ edge: state.work.edges.length - 1 })}`);
}

/** Add a node at the pixel p. */
export function addNodeAt(p) {
  commit(addNode(state.work, toPlane(p)));
  announce(`Added: ${describe({ node: state.work.nodes.length - 1 })}`);
}

/** The free pixel nearest to p, along a spiral, so that new nodes do not line up. */
export function freePlace(p, room) {
  const { points } = currentScene();
  for (let turn = 0; ; turn++) {
    const [reach, angle] = [0.9 * room * Math.sqrt(turn), 2.4 * turn];
    const q = [p[0] + reach * Math.cos(angle), p[1] + reach * Math.sin(angle)];
    if (points.every((point) => distance(point, q) >= 0.85 * room)) return q;
  }
}

const areJoined = (u, v) =>
  state.work.edges.some((edge) =>
    state.work.directed ? edge.u === u && edge.v === v : joins(edge, u, v),
  );

/** Whether any node has data. Then a click only selects, and an edge needs Join or a drag. */
export const hasNodeData = () =>
  state.work.nodes.some(({ data }) => Object.keys(data ?? {}).length);

/** While `joining`, a second node is joined to the first. A neighbour is only selected. */
export function choose(thing) {
  const [from, to] = [only().node, thing?.node];
  const isNeighbour = () =>
    state.joining === "asked"
      ? areJoined(from, to)
      : state.work.edges.some((edge) => joins(edge, from, to));
  if (from !== undefined && from === to) update({ selection: null });
  else if (state.joining && to !== undefined && !isNeighbour()) join(from, to);
  else update({ selection: groupOf(thing), joining: to !== undefined && !hasNodeData() });
}

/** Join two selected nodes, or start an edge from one. */
export function joinSelected() {
  const [u, v, third] = target()?.nodes ?? [];
  if (u === undefined || third !== undefined) throw new Error("Select two nodes to join them.");
  if (v === undefined) update({ selection: groupOf({ node: u }), joining: "asked" });
  else if (areJoined(u, v))
    notify("They have an edge already. Select it, and Parallel adds another.");
  else join(u, v);
}

export function loop() {
  const { node } = only(target());
  if (node !== undefined) join(node, node);
}

export function parallel() {
  const edge = state.work.edges[only(target()).edge];
  if (edge) join(edge.u, edge.v);
}

export function deleteSelected() {
  const chosen = target();
  if (!chosen) return;
  announce(`Deleted: ${describe(chosen)}`);
  commit(without(state.work, chosen));
}

/** Moves the selected nodes, or bends the one selected edge. */
export function nudge(dx, dy) {
  const { work, selection, view } = state;
  const [step, { edge }] = [NUDGE / view.scale, only()];
  if (selection.nodes.length) commit(moveNodes(work, selection.nodes, [dx * step, dy * step]));
  else if (edge !== undefined) {
    const [x, y] = halfway(route(work, work.edges[edge]));
    commit(bendEdge(work, edge, [x + 2 * dx * step, y + 2 * dy * step], step / 2));
  }
}

/**
 * Let the user type in the bar of the selection. `accept(text, isEntered)` may throw, to refuse it.
 */
function prompt(label, value, accept, placeholder = label) {
  const [input, { shape }, back] = [$("rename"), state.work, document.activeElement];
  const finish = (accepted, isEntered = false) => {
    input.onblur = null;
    removeEventListener("finishtyping", leave);
    if (document.activeElement === input && back.isConnected) back.focus();
    [input.hidden, $("selected").hidden] = [true, false];
    try {
      if (accepted && state.work.shape === shape) accept(input.value, isEntered);
    } catch (error) {
      notify(error.message, true);
    }
  };
  const leave = () => finish(true);
  addEventListener("finishtyping", leave);
  Object.assign(input, { value, ariaLabel: label, placeholder, hidden: false });
  $("selected").hidden = true;
  input.onblur = leave;
  input.onkeydown = (event) => {
    if (event.isComposing || (event.key !== "Enter" && event.key !== "Escape")) return;
    event.preventDefault(); // or the button that gets the focus back would be pressed
    finish(event.key === "Enter", true);
  };
  input.focus();
  input.select();
}

export function rename() {
  const { node } = only(target());
  if (node === undefined) return weigh();
  const name = nodeText(state.work.nodes[node]);
  if (!isSelected({ node })) update({ selection: groupOf({ node }) });
  prompt("Name of the node", name, (text) => {
    const next = text === name ? state.work : renameNode(state.work, node, text.trim());
    commit(next, { selection: null });
  });
}

export function weigh() {
  const selection = target();
  if (!selection?.edges.length) return;
  update({ selection });
  const weights = new Set(selection.edges.map((e) => state.work.edges[e].weight));
  const shown = `${(weights.size === 1 ? [...weights][0] : undefined) ?? ""}`;
  const accept = (typed, isEntered) => {
    if (typed.trim() !== shown || (isEntered && !shown)) setWeight(selection, typed);
  };
  prompt("Weight", shown, accept, "Weight, or empty for none");
}

/** Set the weight of the selected edges. An empty text removes it. */
export function setWeight(selection, typed) {
  const [text, before] = [typed.trim(), state.work];
  if (text && (!NUMBER.test(text) || !Number.isFinite(Number(text))))
    throw new Error(`A weight is a number such as 3 or 0.25, and not ${text}.`);
  commit(weighEdges(before, selection.edges, text ? Number(text) : undefined), { selection });
  if (text || state.work === before) return;
  tellOfEdit(
    isWeighted(state.work)
      ? "The weight is removed. Beside edges that have one, it counts as 1."
      : "The graph has no weights now.",
  );
}
