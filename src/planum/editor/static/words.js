// What nodes, edges, selections and face cycles are called.

import { counted } from "./dom.js";
import { only } from "./selection.js";
import { state } from "./state.js";
import { nodeText } from "./texts.js";
import { tail } from "./work.js";

const LONGEST_CYCLE = 40;

/** A node's displayed name. Where a file's labels repeat, the reader made it as "Paris (7)". */
export function nameOf(v) {
  const [{ name }, text] = [state.work.nodes[v], nodeText(state.work.nodes[v])];
  return !text || name.startsWith(`${text} (`) ? name : text;
}

/** Describe a {node}, an {edge}, or a group of {nodes, edges} in words. */
export function describe(thing) {
  const { node, edge } = thing.nodes ? only(thing) : thing;
  if (node !== undefined) return `Node ${nameOf(node)}`;
  if (edge === undefined) {
    const kinds = [
      [thing.nodes.length, "node"],
      [thing.edges.length, "edge"],
    ];
    return kinds
      .filter(([count]) => count)
      .map((kind) => counted(...kind))
      .join(" and ");
  }
  const { u, v, weight } = state.work.edges[edge];
  const link = state.work.directed ? "→" : "–";
  return `Edge ${nameOf(u)} ${link} ${nameOf(v)}${weight === undefined ? "" : `, weight ${weight}`}`;
}

export function cycleText(cycle) {
  const names = cycle.slice(0, LONGEST_CYCLE).map((dart) => nameOf(tail(state.work, dart)));
  return [...names, cycle.length > LONGEST_CYCLE ? "…" : names[0]].join(" → ");
}
