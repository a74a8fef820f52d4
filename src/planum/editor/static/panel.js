// The words around the picture: the header, the overlay, the selection and the help line.

import { $, button, counted, say } from "./dom.js";
import { hasNodeData } from "./editing.js";
import { listenToFaces, showFaces } from "./faces.js";
import { listRemoved } from "./removed.js";
import { only } from "./selection.js";
import { currentFaces, currentOverlay, state, watch } from "./state.js";
import { showVerdict } from "./verdict.js";
import { cycleText, describe } from "./words.js";

const KEPT = "Your work is kept in this browser, and Save downloads it.";
const OFFLINE = {
  stopped: `The server has stopped. ${KEPT} To go on, run the same planum edit command again.`,
  replaced: `The server was started anew: go on at the address that it printed. ${KEPT}`,
};

function showOverlay() {
  const answer = currentOverlay();
  for (const each of $("overlays").querySelectorAll("[data-with]"))
    each.ariaPressed = each.dataset.with === state.overlay;
  $("overlay-result").hidden = !state.overlay;
  $("overlay-note").textContent =
    answer?.note ?? answer?.refusal ?? (state.offline ? "It needs the server." : "Working…");
  $("overlay-note").title = answer?.count ?? "";
  button("removeEdges").hidden = !answer?.removed;
  listRemoved(answer?.removed);
  button("previousTree").hidden = button("nextTree").hidden = !answer?.tree;
}

function showSelection() {
  const { selection, boxing, joining } = state;
  button("boxing").ariaPressed = boxing;
  $("selection").hidden = !selection;
  if (!selection) return;
  const [{ nodes, edges }, { node, edge }] = [selection, only()];
  say("selected", describe(selection));
  const offered = {
    rename: node !== undefined,
    loop: node !== undefined,
    join: nodes.length === 2 || (node !== undefined && !joining),
    weigh: edges.length > 0,
    parallel: edge !== undefined,
    inspect: (node ?? edge) !== undefined,
    duplicate: nodes.length > 1,
  };
  for (const [command, shown] of Object.entries(offered)) button(command).hidden = !shown;
}

function keyboardHint() {
  const { selection, focused } = state;
  const { node, edge } = only();
  if (!selection)
    return `${describe(focused)}: Space selects it. Tab and the arrows go on, and Esc to the panel.`;
  if (node !== undefined && !state.joining)
    return "J starts an edge here. The arrows move this node, and Enter renames it.";
  if (node !== undefined && focused.node !== undefined && focused.node !== node)
    return `${describe(focused)}: Space joins it to the selected node, and Shift+Space selects both.`;
  if (node !== undefined)
    return "Tab to another node, and Space joins them. The arrows move this one, and Enter renames it.";
  if (edge !== undefined) return "The arrows bend the edge, and W sets its weight. Esc deselects.";
  return "The arrows move the selection. Shift+Space adds to it, and Esc deselects.";
}

function hint() {
  const { work, selection, pointed, focused, boxing } = state;
  const { node, edge } = only();
  if (focused) return keyboardHint();
  if (boxing)
    return "Drag a box around nodes to select them. A click adds one more, or takes it out.";
  if (node !== undefined && !state.joining)
    return "Join starts an edge here. Click another node to select that, or an empty place to deselect.";
  if (node !== undefined)
    return "Click another node to join them, or Shift-click to select more. Click an empty place to deselect.";
  if (edge !== undefined) return "Drag the edge to bend it. Click an empty place to deselect.";
  if (selection)
    return "Drag a selected node to move them all. Ctrl+C copies them. Click an empty place to deselect.";
  if (pointed?.node !== undefined)
    return `${describe(pointed)}: click to ${hasNodeData() ? "select" : "start an edge"}, drag to move, double-click to rename.`;
  if (pointed?.edge !== undefined)
    return `${describe(pointed)}: click to select, drag to bend, double-click to set its weight.`;
  if (work.nodes.length < 2) return "Click an empty place to add a node, or press N.";
  if (hasNodeData())
    return "Click a node to read its data. Shift-drag from one to another adds an edge.";
  return "Click an empty place to add a node. Click two nodes to join them. Shift-drag selects several.";
}

function showHint() {
  const face = state.pointed?.face;
  const cycle = !state.selection && currentFaces()?.cycles[face];
  $("hint").className = cycle ? "cycle" : "";
  $("hint").textContent = cycle
    ? `Face ${face}, ${counted(cycle.length, "side")}: ${cycleText(cycle)}`
    : hint();
  $("face-list").querySelector(".pointed")?.classList.remove("pointed");
  $("face-list").children[face ?? -1]?.classList.add("pointed");
}

function showHeader() {
  const { work, file, savedId } = state;
  const title = `${work.name ?? file?.name ?? "Untitled"}${work.id === savedId ? "" : " (edited)"}`;
  if ($("file-name").textContent !== title) {
    $("file-name").textContent = title;
    document.title = `${title} · planum`;
  }
  const target = file?.writable && !work.name ? `Save to ${file.name}` : "Download as planum JSON";
  button("save").title = `${target} (Ctrl+S)`;
  say(
    "example-note",
    `This replaces the graph on the page, and Undo brings it back.${file?.writable && !work.name ? ` Save then writes the new one to ${file.name}.` : ""}`,
  );
  button("undo").disabled = !state.past.length;
  button("redo").disabled = !state.future.length;
  $("welcome").hidden = work.nodes.length > 0;
  $("offline").hidden = !state.offline;
  $("offline").textContent = OFFLINE[state.offline] ?? "";
}

export function startPanel() {
  const parts = [
    [showHeader, "past", "savedId", "offline"],
    [showVerdict, "analysis", "overlay", "offline"],
    [showFaces, "analysis", "faces", "offline"],
    [showOverlay, "overlay", "overlayAnswer", "offline"],
    [showSelection, "selection", "boxing", "joining"],
    [showHint, "selection", "pointed", "focused", "boxing", "joining", "analysis"],
  ];
  for (const [show, ...fields] of parts) {
    watch(fields, show);
    watch(["work"], () => state.held || show());
    show();
  }
  listenToFaces();
}
