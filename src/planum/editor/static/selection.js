// What is selected: some nodes and edges, by their numbers.

import { state, update } from "./state.js";

export const group = (nodes, edges = []) => (nodes.length + edges.length ? { nodes, edges } : null);

/** The group of one {node} or {edge}. */
export const groupOf = (thing) =>
  group(...["node", "edge"].map((kind) => (thing?.[kind] === undefined ? [] : [thing[kind]])));

/** The {node} or {edge} of a group of one, and else {}. */
export function only(chosen = state.selection) {
  if (!chosen || chosen.nodes.length + chosen.edges.length > 1) return {};
  return chosen.nodes.length ? { node: chosen.nodes[0] } : { edge: chosen.edges[0] };
}

export function isSelected({ node, edge }) {
  const { nodes = [], edges = [] } = state.selection ?? {};
  return nodes.includes(node) || edges.includes(edge);
}

/** What a command acts on: the selection, or else what has the keyboard focus. */
export const target = () => state.selection ?? groupOf(state.focused);

export function extend(more) {
  const merged = (kind) => [
    ...new Set([...(state.selection?.[kind] ?? []), ...(more?.[kind] ?? [])]),
  ];
  update({ selection: group(merged("nodes"), merged("edges")) });
}

export function toggle(thing) {
  if (!isSelected(thing)) return extend(groupOf(thing));
  const { nodes, edges } = state.selection;
  const without = (ids, gone) => ids.filter((id) => id !== gone);
  update({ selection: group(without(nodes, thing.node), without(edges, thing.edge)) });
}
