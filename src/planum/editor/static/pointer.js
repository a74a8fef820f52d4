// Mouse, pen and touch on the board. A press becomes a drag once it has moved, and else a click.

import { $, guarded } from "./dom.js";
import { addNodeAt, choose, join, rename } from "./editing.js";
import { between, distance } from "./geometry.js";
import { currentScene, showBand } from "./paint.js";
import { extend, group, groupOf, isSelected, only, toggle } from "./selection.js";
import { commit, currentFaces, state, update, watch } from "./state.js";
import { moveView, toPlane } from "./view.js";
import { bendEdge, moveNodes } from "./work.js";

const board = $("board");
const pointers = new Map();
let press = null;
let hovering = null;
let edited = []; // whether each of the last two clicks changed the work

function pixel(event) {
  const { left, top } = board.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

const slack = (event) => (event.pointerType === "touch" ? 14 : 6);

/** The point of the plane under the mouse, if that is over the board. */
export const hoveredPlace = () => hovering && toPlane(hovering);

/** Put back whatever is being dragged. */
export function cancelDrag() {
  if (state.held) update({ work: press.work, held: null });
  press = null;
  showBand(null);
}

function down(event) {
  if (event.button > 1) return;
  const typing = document.activeElement === $("rename");
  document.activeElement?.blur();
  if (typing) return; // this press only ends the renaming
  board.setPointerCapture(event.pointerId);
  const start = pixel(event);
  pointers.set(event.pointerId, start);
  if (pointers.size > 1) return cancelDrag();
  getSelection().removeAllRanges(); // or Ctrl+C would copy that text
  // While another work is loading, the board only pans: a stray click must not cancel that.
  const looking = event.button === 1 || Boolean(state.task);
  const thing = looking ? null : currentScene().thingAt(start, slack(event));
  const adding = !looking && (event.shiftKey || state.boxing);
  const joining = event.shiftKey && thing?.node !== undefined;
  const boxing = adding && thing?.node === undefined;
  press = { start, thing, looking, adding, joining, boxing, work: state.work, moved: false };
}

function move(event) {
  const [p, last] = [pixel(event), pointers.get(event.pointerId)];
  if (!last) return hover(p, event);
  if (press && !press.moved && distance(p, press.start) < slack(event) * 0.7) return;
  pointers.set(event.pointerId, p);
  if (pointers.size === 2) {
    const other = [...pointers].find(([id]) => id !== event.pointerId)[1];
    const factor = (distance(p, other) || 1) / (distance(last, other) || 1);
    moveView(factor, between(last, other, 0.5), between(p, other, 0.5));
  } else if (press) {
    press.moved = true;
    drag(p, last);
  }
}

function drag(p, last) {
  const { thing, work, start } = press;
  board.dataset.over = "drag";
  if (press.boxing) return showBand({ corner: start, to: p });
  if (!thing) return moveView(1, last, p);
  if (press.joining) {
    update({ pointed: currentScene().nodeAt(p, 6) });
    showBand({ from: thing.node, to: p });
  } else if (thing.node !== undefined) {
    const held = state.held ?? group(isSelected(thing) ? state.selection.nodes : [thing.node]);
    const shift = [(p[0] - start[0]) / state.view.scale, (start[1] - p[1]) / state.view.scale];
    update({ work: moveNodes(work, held.nodes, shift), held, pointed: null });
  } else {
    const bent = bendEdge(work, thing.edge, toPlane(p), 8 / state.view.scale);
    update({ work: bent, held: state.held ?? groupOf(thing), pointed: null });
  }
}

function up(event) {
  if (!pointers.delete(event.pointerId) || !press) return;
  if (event.type === "pointercancel") return cancelDrag();
  const [{ thing, start, moved, looking, adding, joining, boxing, work }, p] = [
    press,
    pixel(event),
  ];
  press = null;
  showBand(null);
  board.dataset.over = "";
  if (looking) return;
  if (state.held) commit(state.work, { held: null }, work);
  else if (!moved) click(currentScene().thingAt(p, slack(event)), p, adding);
  else if (boxing) extend(group(currentScene().nodesBetween(start, p)));
  else if (joining) {
    const target = currentScene().nodeAt(p, slack(event));
    if (target) join(thing.node, target.node);
  }
}

function click(thing, p, adding) {
  const { work, selection, boxing } = state;
  if (adding && thing) toggle(thing);
  else if (adding && !boxing) return;
  else if (thing || selection || boxing) choose(thing);
  else addNodeAt(p);
  edited = [edited.at(-1), state.work !== work];
}

function hover(p, event) {
  hovering = p;
  const pointed = currentScene().thingAt(p, slack(event), currentFaces());
  board.dataset.over = pointed ? Object.keys(pointed)[0] : "";
  if (JSON.stringify(pointed) !== JSON.stringify(state.pointed)) update({ pointed });
  const from = event.shiftKey || state.boxing || !state.joining ? undefined : only().node;
  showBand(from === undefined ? null : { from, to: p });
}

function wheel(event) {
  event.preventDefault();
  if (state.held) return;
  const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 5 : 1);
  moveView(Math.exp(-0.002 * Math.max(-150, Math.min(150, pixels))), pixel(event));
}

export function listenToPointer() {
  watch(["work"], () => {
    if (!state.held) press = null; // a key or an answer has changed what was pressed on
  });
  board.addEventListener("pointerdown", down);
  board.addEventListener("pointermove", move);
  board.addEventListener("pointerup", guarded(up));
  board.addEventListener("pointercancel", up);
  board.addEventListener("wheel", wheel, { passive: false });
  board.addEventListener("pointerleave", () => {
    hovering = null;
    showBand(null);
    update({ pointed: null });
  });
  board.addEventListener("dblclick", (event) => {
    // Ending one edge and starting the next at the same node is no double click.
    if (edited.includes(true) || event.shiftKey || state.boxing || state.task) return;
    const selection = groupOf(currentScene().thingAt(pixel(event), 6));
    if (!selection) return;
    update({ selection });
    rename();
  });
}
