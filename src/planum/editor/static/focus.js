// The graph for the keyboard and for screen readers: a hidden button for each node and each edge.
// A large graph has them only at its ends and around the one in focus, which is all that Tab needs.

import { $, counted, element, guarded } from "./dom.js";
import { choose, rename } from "./editing.js";
import { distance, halfway } from "./geometry.js";
import { isLarge } from "./scene.js";
import { isSelected, only, toggle } from "./selection.js";
import { state, update, watch } from "./state.js";
import { bringIntoView } from "./view.js";
import { describe, nameOf } from "./words.js";
import { at, route } from "./work.js";

const MOST_NEIGHBOURS = 8;
const NEAR = 2;
const buttons = new Map(); // by place: the nodes, and then the edges
let current = 0;

const thingAt = (place) =>
  place < state.work.nodes.length ? { node: place } : { edge: place - state.work.nodes.length };
const placeOf = ({ node, edge }) => node ?? state.work.nodes.length + edge;
const hasFocus = () => $("items").contains(document.activeElement);

function neighboursText(v) {
  const others = state.work.edges.flatMap((e) => (e.u === v ? [e.v] : e.v === v ? [e.u] : []));
  const names = others.slice(0, MOST_NEIGHBOURS).map(nameOf).join(", ");
  const more = others.length > MOST_NEIGHBOURS ? " and more" : "";
  return others.length ? `${counted(others.length, "edge")}, to ${names}${more}` : "no edges";
}

function made(place) {
  const button = element("button", { type: "button" });
  button.onfocus = () => {
    current = place;
    update({ focused: thingAt(place) });
    const { node, edge } = state.focused;
    const { nodes, edges } = state.work;
    bringIntoView(node === undefined ? halfway(route(state.work, edges[edge])) : at(nodes[node]));
    refresh();
  };
  button.onblur = () => update({ focused: null });
  button.onkeydown = guarded((event) => {
    if ((event.key !== "Enter" && event.key !== " ") || state.held) return;
    event.preventDefault();
    event.stopPropagation();
    const thing = thingAt(place);
    if (event.shiftKey) toggle(thing);
    else if (event.key === "Enter" && JSON.stringify(only()) === JSON.stringify(thing)) rename();
    else choose(thing);
  });
  button.onclick = guarded(() => choose(thingAt(place))); // from a screen reader
  return button;
}

function wantedPlaces(count) {
  if (!isLarge(state.work)) return [...Array(count).keys()];
  const near = Array.from({ length: 2 * NEAR + 1 }, (_, i) => current - NEAR + i);
  return [...new Set([0, ...near.filter((place) => place >= 0 && place < count), count - 1])];
}

function refresh() {
  const count = state.work.nodes.length + state.work.edges.length;
  const lost = hasFocus() && current >= count;
  current = Math.max(0, Math.min(current, count - 1));
  const wanted = new Set(wantedPlaces(count));
  for (const [place, button] of buttons) {
    if (wanted.has(place)) continue;
    buttons.delete(place);
    button.onblur = null;
    button.remove();
  }
  let before = null;
  for (const place of wanted) {
    if (!buttons.has(place)) {
      buttons.set(place, made(place));
      if (before) before.after(buttons.get(place));
      else $("items").prepend(buttons.get(place));
    }
    before = buttons.get(place);
    const thing = thingAt(place);
    before.textContent = describe(thing);
    before.ariaPressed = isSelected(thing);
    const told = place === current && thing.node !== undefined;
    before.ariaDescription = told ? neighboursText(thing.node) : null;
  }
  if (lost) buttons.get(current)?.focus();
  else if (hasFocus() && !state.focused) update({ focused: thingAt(current) });
}

export function focusOn(thing) {
  current = placeOf(thing);
  refresh();
  buttons.get(current).focus();
}

/** Move the focus to the nearest node in this direction. */
export function focusToward(dx, dy) {
  const { nodes, edges } = state.work;
  const from = at(nodes[state.focused.node ?? edges[state.focused.edge].u]);
  let [best, least] = [null, Infinity];
  nodes.forEach(({ x, y }, node) => {
    const ahead = (x - from[0]) * dx + (y - from[1]) * dy;
    const cost = distance(from, [x, y]) ** 2 / ahead;
    if (ahead > 0 && cost < least) [best, least] = [{ node }, cost];
  });
  if (best) focusOn(best);
}

export function keepFocusable() {
  watch(["work", "selection", "held"], () => state.held || refresh());
  refresh();
}
