// Parts of a work that are copied, and how they or an edge list join another work.

import { bounds } from "./geometry.js";
import { addEdge, at, identity, isWeighted, partOf, reshaped, spacing } from "./work.js";

/** The chosen nodes with the edges between them, and the chosen edges with their ends. */
export function pieceOf(work, chosen) {
  const [nodes, edges] = [new Set(chosen.nodes), new Set(chosen.edges)];
  const ends = new Set(chosen.edges.flatMap((e) => [work.edges[e].u, work.edges[e].v]));
  const inside = (e) => nodes.has(work.edges[e].u) && nodes.has(work.edges[e].v);
  return partOf(
    work,
    (v) => nodes.has(v) || ends.has(v),
    (e) => edges.has(e) || inside(e),
  );
}

/** A line for each edge, and for each node that has none. */
export function edgeList({ nodes, edges }) {
  const cell = (v) =>
    nodes[v].name.replace(/^.*[\s",;#%].*$/s, (name) => `"${name.replaceAll('"', '""')}"`);
  const ends = new Set(edges.flatMap(({ u, v }) => [u, v]));
  const lines = [
    ...edges.map(({ u, v, weight }) => `${cell(u)} ${cell(v)} ${weight ?? ""}`.trimEnd()),
    ...[...nodes.keys()].filter((v) => !ends.has(v)).map(cell),
  ];
  return `${lines.join("\n")}\n`;
}

export function centreOf({ nodes }) {
  const { left, right, low, high } = bounds(nodes.map(at));
  return [(left + right) / 2, (low + high) / 2];
}

/** The piece at `scale` times its size, with its centre at [x, y]. */
export function placed(piece, scale, [x, y]) {
  const [cx, cy] = centreOf(piece);
  const move = (p) => [x + (p[0] - cx) * scale, y + (p[1] - cy) * scale];
  const nodes = piece.nodes.map((node) => {
    const [x, y] = move(at(node));
    return { ...node, x, y, box: node.box?.map((half) => half * scale) };
  });
  return { nodes, edges: piece.edges.map((edge) => ({ ...edge, bends: edge.bends?.map(move) })) };
}

/** A taken number becomes the next free one, and a taken text gets a number after it. */
function freshlyNamed(work, nodes) {
  const old = new Set(work.nodes.map(identity));
  const taken = new Set([...old, ...nodes.map(identity)]);
  let number = work.nodes.length;
  return nodes.map((node) => {
    if (!old.has(identity(node))) return node;
    let [name, copy] = [identity(node), 2];
    const numeric = /^-?\d+$/.test(node.label);
    while (taken.has(name)) name = numeric ? `${number++}` : `${node.name} ${copy++}`;
    taken.add(name);
    return { ...node, name, label: numeric ? name : JSON.stringify(name) };
  });
}

function grown(work, nodes, edges) {
  const all = [...work.edges, ...edges];
  const weighed = isWeighted({ edges: all }) ? all.map((edge) => ({ weight: 1, ...edge })) : all;
  return reshaped(work, { nodes: [...work.nodes, ...nodes], edges: weighed });
}

/** The piece's nodes come last, apart from those of the work. */
export function withCopy(work, { nodes, edges }) {
  const n = work.nodes.length;
  const renumbered = edges.map((edge) => ({ ...edge, u: n + edge.u, v: n + edge.v }));
  return grown(work, freshlyNamed(work, nodes), renumbered);
}

/**
 * A name that the work has means that node, and an edge that it has is not doubled. New nodes go
 * to its right. `unit` is the distance between nodes, should the work have no edge to tell it.
 */
export function withList(work, list, unit) {
  const known = new Map(work.nodes.map((node, v) => [identity(node), v]));
  const [own, theirs] = [work, list].map(spacing);
  const gap = Number.isFinite(own) ? own : unit;
  const scale = Number.isFinite(theirs) ? gap / theirs : gap;
  const fresh = list.nodes.filter((node) => !known.has(identity(node)));
  const shift = bounds(work.nodes.map(at)).right + gap;
  const left = (centreOf(list)[0] - bounds(fresh.map(at)).left) * scale;
  const drop = (centreOf(list)[1] - centreOf({ nodes: fresh })[1]) * scale;
  const piece = placed(list, scale, [shift + left, centreOf(work)[1] + drop]);
  const [nodes, n] = [[], work.nodes.length];
  const number = piece.nodes.map((node) => known.get(identity(node)) ?? n + nodes.push(node) - 1);
  const pair = ({ u, v }) => `${Math.min(u, v)} ${Math.max(u, v)}`;
  const present = new Set(work.edges.map(pair));
  const [laid, added, repeated] = [[], new Set(), []];
  for (const old of piece.edges) {
    const edge = { ...old, u: number[old.u], v: number[old.v] };
    if (present.has(pair(edge))) continue;
    if (Math.min(edge.u, edge.v) >= n) laid.push(edge);
    else if (edge.u === edge.v || added.has(pair(edge))) repeated.push(edge);
    else laid.push({ ...edge, bends: undefined });
    added.add(pair(edge));
  }
  let result = grown(work, nodes, laid);
  for (const edge of repeated) {
    const { bends } = addEdge(result, edge.u, edge.v, 0.6 * gap).edges.at(-1);
    result = grown(result, [], [{ ...edge, bends }]);
  }
  return result;
}
