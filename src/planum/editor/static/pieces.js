// Copying parts of a work, and merging them or an edge list into another work.

import { bounds } from "./geometry.js";
import {
  addEdge,
  at,
  identity,
  isWeighted,
  partOf,
  reshaped,
  spacing,
  withWeight,
} from "./work.js";

/** The chosen nodes with the edges between them, and the chosen edges with their ends. */
export function pieceOf(work, chosen) {
  const [nodes, edges] = [new Set(chosen.nodes), new Set(chosen.edges)];
  const ends = new Set(chosen.edges.flatMap((e) => [work.edges[e].u, work.edges[e].v]));
  const inside = (e) => nodes.has(work.edges[e].u) && nodes.has(work.edges[e].v);
  const part = partOf(
    work,
    (v) => nodes.has(v) || ends.has(v),
    (e) => edges.has(e) || inside(e),
  );
  return { ...part, directed: work.directed, weighs: work.weighs };
}

/** A line for each edge, and one in quotes for each node that has none. */
export function edgeList({ nodes, edges }) {
  const quoted = (v) => `"${nodes[v].name.replaceAll('"', '""')}"`;
  const cell = (v) => (/[\s",;#%]/.test(nodes[v].name) ? quoted(v) : nodes[v].name);
  const usual = isWeighted({ edges }) ? 1 : "";
  const ends = new Set(edges.flatMap(({ u, v }) => [u, v]));
  const lines = [
    ...edges.map(({ u, v, weight }) => `${cell(u)} ${cell(v)} ${weight ?? usual}`.trimEnd()),
    ...[...nodes.keys()].filter((v) => !ends.has(v)).map(quoted),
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
  const edges = piece.edges.map((edge) => ({ ...edge, bends: edge.bends?.map(move) }));
  return { ...piece, nodes, edges };
}

/** Rename clashing nodes: a number becomes the next free one, and a text gets a number added. */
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

/** Append nodes and edges. The edges' weights move from the column `weighs` to the work's. */
function grown(work, nodes, edges, weighs = work.weighs) {
  const next = { ...work, weighs: isWeighted(work) ? work.weighs : weighs };
  if (!isWeighted(work) && !isWeighted({ edges }))
    return reshaped(work, { nodes: [...work.nodes, ...nodes], edges: [...work.edges, ...edges] });
  const old = isWeighted(work) ? work.edges : work.edges.map((edge) => ({ ...edge, weight: 1 }));
  const added = edges.map((edge) =>
    withWeight(next, withWeight({ weighs }, edge, undefined), edge.weight ?? 1),
  );
  return reshaped(next, { nodes: [...work.nodes, ...nodes], edges: [...old, ...added] });
}

/** Append a piece as new nodes and edges, disjoint from those of the work. */
export function withCopy(work, { nodes, edges, directed, weighs }) {
  const n = work.nodes.length;
  const renumbered = edges.map((edge) => ({ ...edge, u: n + edge.u, v: n + edge.v }));
  const host = work.edges.length ? work : { ...work, directed };
  return grown(host, freshlyNamed(work, nodes), renumbered, weighs);
}

/** The item with the values of another; itself if it has them all. */
function updated(item, { data = {} }, except) {
  const news = Object.entries(data).filter(
    ([key, text]) => key !== except && item.data?.[key] !== text,
  );
  return news.length ? { ...item, data: { ...item.data, ...Object.fromEntries(news) } } : item;
}

/**
 * The new `work`, and how many nodes and edges that it had are `changed`. A name that it has means
 * that node, and an edge that it has is not doubled: they take the list's weight and data. New nodes
 * go to its right. `unit` is the distance between nodes, should the work have no edge to tell it.
 */
export function withList(work, list, unit) {
  const directed = work.edges.length ? work.directed : list.directed;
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
  const [oldNodes, oldEdges] = [[...work.nodes], [...work.edges]];
  list.nodes.forEach((node, i) => {
    if (number[i] < n) oldNodes[number[i]] = updated(oldNodes[number[i]], node);
  });
  const pair = ({ u, v }) => `${Math.min(u, v)} ${Math.max(u, v)}`;
  const arc = (edge) => (directed ? `${edge.u} ${edge.v}` : pair(edge));
  const present = Map.groupBy(work.edges.keys(), (e) => arc(work.edges[e]));
  const [laid, taken, repeated] = [[], new Set(work.edges.map(pair)), []];
  for (const given of piece.edges) {
    const edge = { ...given, u: number[given.u], v: number[given.v] };
    const e = present.get(arc(edge))?.shift();
    if (e !== undefined) {
      const isOther = edge.weight !== undefined && edge.weight !== (oldEdges[e].weight ?? 1);
      oldEdges[e] = updated(oldEdges[e], edge, list.weighs);
      if (isOther) oldEdges[e] = withWeight(work, oldEdges[e], edge.weight);
      continue;
    }
    if (Math.min(edge.u, edge.v) >= n) laid.push(edge);
    else if (edge.u === edge.v || taken.has(pair(edge))) repeated.push(edge);
    else laid.push({ ...edge, bends: undefined });
    taken.add(pair(edge));
  }
  const isFirstWeight = !isWeighted(work) && isWeighted({ edges: oldEdges });
  const edges = isFirstWeight ? oldEdges.map((edge) => ({ weight: 1, ...edge })) : oldEdges;
  const host = { ...work, nodes: oldNodes, edges, directed };
  let result = grown(host, nodes, laid, list.weighs);
  for (const edge of repeated) {
    const { bends } = addEdge(result, edge.u, edge.v, 0.6 * gap).edges.at(-1);
    result = grown(result, [], [{ ...edge, bends }], list.weighs);
  }
  const count = (items, before) => items.filter((item, i) => item !== before[i]).length;
  return { work: result, changed: [count(oldNodes, work.nodes), count(oldEdges, work.edges)] };
}
