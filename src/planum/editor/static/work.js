// The work, as _work.py describes it, and its edits. An edit makes a new work, which shares all
// that did not change. Three stamps tell works apart: `id` changes with every edit, `shape` when
// nodes or edges come or go, and `frame` when the coordinates are replaced by unrelated ones.

import { arc, distance, fromChord, petal, toChord } from "./geometry.js";

export const stamp = () => Math.random();
export const at = (node) => [node.x, node.y];
export const route = ({ nodes }, edge) => [
  at(nodes[edge.u]),
  ...(edge.bends ?? []),
  at(nodes[edge.v]),
];
export const tail = ({ edges }, dart) => edges[dart >> 1][dart & 1 ? "v" : "u"];

export function newWork(fields = {}) {
  const stamps = { id: stamp(), shape: stamp(), frame: stamp() };
  return { nodes: [], edges: [], rotation: null, keys: "{}", ...fields, ...stamps };
}

const changed = (work, fields) => ({ ...work, ...fields, id: stamp() });
const reshaped = (work, fields) => changed(work, { ...fields, rotation: null, shape: stamp() });

/** Python takes 1, 1.0 and True for one label, and the reader takes "1" for it too. */
function identity({ label, name }) {
  return { true: "1", false: "0" }[label] ?? name.replace(/^(-?\d+)\.0$/, "$1");
}

export function addNode(work, [x, y]) {
  const taken = new Set(work.nodes.map(identity));
  let number = work.nodes.length;
  while (taken.has(`${number}`)) number++;
  return reshaped(work, {
    nodes: [...work.nodes, { label: `${number}`, name: `${number}`, x, y }],
  });
}

/** Digits make an integer label, and anything else makes text. */
export function renameNode(work, v, name) {
  if (name === work.nodes[v].name) return work;
  if (!name) throw new Error("A node needs a name.");
  const label = /^(0|-?[1-9]\d*)$/.test(name) ? name : JSON.stringify(name);
  const node = { ...work.nodes[v], label, name };
  if (work.nodes.some((other, w) => w !== v && identity(other) === identity(node))) {
    throw new Error(`Another node is already called ${name}.`);
  }
  return changed(work, { nodes: work.nodes.with(v, node) });
}

export function moveNode(work, v, [x, y]) {
  return withNodes(work, work.nodes.with(v, { ...work.nodes[v], x, y }));
}

/** The same nodes at other places. Bent edges keep their form. */
export function withNodes(work, nodes) {
  const edges = work.edges.map((edge) => {
    const { u, v, bends } = edge;
    if (!bends || (nodes[u] === work.nodes[u] && nodes[v] === work.nodes[v])) return edge;
    const [a, b, c, d] = [work.nodes[u], work.nodes[v], nodes[u], nodes[v]].map(at);
    const carry =
      distance(a, b) && distance(c, d)
        ? (p) => fromChord(c, d, toChord(a, b, p))
        : (p) => [p[0] + c[0] - a[0], p[1] + c[1] - a[1]];
    return { ...edge, bends: bends.map(carry) };
  });
  return changed(work, { nodes, edges });
}

export function deleteNode(work, gone) {
  const renumbered = (v) => (v > gone ? v - 1 : v);
  const edges = work.edges
    .filter(({ u, v }) => u !== gone && v !== gone)
    .map((edge) => ({ ...edge, u: renumbered(edge.u), v: renumbered(edge.v) }));
  return reshaped(work, { nodes: work.nodes.toSpliced(gone, 1), edges });
}

export function deleteEdges(work, ids) {
  const gone = new Set(ids);
  return reshaped(work, { edges: work.edges.filter((_, e) => !gone.has(e)) });
}

/** A loop gets the size `reach`, and a parallel edge the flattest arc that is free. */
export function addEdge(work, u, v, reach) {
  const edge = { u, v, bends: u === v ? freePetal(work, u, reach) : freeArc(work, u, v) };
  if (work.edges.some((other) => "weight" in other)) edge.weight = 1;
  return reshaped(work, { edges: [...work.edges, edge] });
}

/** Pull an edge through a point. Within `snap` of its chord it is straight. */
export function bendEdge(work, e, point, snap) {
  const edge = work.edges[e];
  const [a, b] = [at(work.nodes[edge.u]), at(work.nodes[edge.v])];
  let bends = petal(a, point);
  if (edge.u !== edge.v) {
    const [along, across] = toChord(a, b, point);
    const bulge = Math.tan(Math.atan2(across, along) / 2 + Math.atan2(across, 1 - along) / 2) / 2;
    const straight = Math.abs(across) * distance(a, b) <= snap;
    const others = { ...work, edges: work.edges.toSpliced(e, 1) };
    bends = straight ? freeArc(others, edge.u, edge.v) : arc(a, b, bulge);
  }
  return changed(work, { edges: work.edges.with(e, { ...edge, bends }) });
}

function freeArc(work, u, v) {
  const [a, b] = [at(work.nodes[u]), at(work.nodes[v])];
  const bulges = work.edges
    .filter((edge) => (edge.u === u && edge.v === v) || (edge.u === v && edge.v === u))
    .map(({ bends }) => (bends ? toChord(a, b, bends[bends.length >> 1])[1] : 0));
  for (let i = 0; i <= 2 * bulges.length; i++) {
    const bulge = 0.13 * Math.ceil(i / 2) * (i % 2 ? 1 : -1);
    if (bulges.every((taken) => Math.abs(taken - bulge) > 0.06)) {
      return i ? arc(a, b, bulge) : undefined;
    }
  }
}

/** In the node's widest corner. */
function freePetal(work, v, reach) {
  const [x, y] = at(work.nodes[v]);
  const direction = (p) => Math.atan2(p[1] - y, p[0] - x);
  const angles = work.edges.flatMap((edge) => {
    if (edge.u !== v && edge.v !== v) return [];
    const line = route(work, edge);
    if (edge.u === edge.v) return line.slice(1, -1).map(direction);
    return [direction(edge.u === v ? line[1] : line.at(-2))];
  });
  if (!angles.length) angles.push(-Math.PI / 2);
  angles.sort((p, q) => p - q);
  const gaps = angles.map((angle, i) => (angles[i + 1] ?? angles[0] + 2 * Math.PI) - angle);
  const widest = gaps.indexOf(Math.max(...gaps));
  const middle = angles[widest] + gaps[widest] / 2;
  const tip = [x + reach * Math.cos(middle), y + reach * Math.sin(middle)];
  return petal([x, y], tip, Math.min(1.5, 0.8 * gaps[widest]));
}

/** The typical distance from a node to its nearest neighbour. */
export function spacing({ nodes, edges }) {
  const gaps = new Float64Array(nodes.length).fill(Infinity);
  for (const { u, v } of edges) {
    const gap = distance(at(nodes[u]), at(nodes[v])) || Infinity;
    gaps[u] = Math.min(gaps[u], gap);
    gaps[v] = Math.min(gaps[v], gap);
  }
  return gaps.sort()[Math.floor(nodes.length / 3)] ?? Infinity;
}

/** The `data` of nodes or edges as a key of planum's JSON; nothing if they have none. */
function columnsText(key, items) {
  const rows = items.map(({ data }) => new Map(Object.entries(data ?? {})));
  const columns = [...new Set(rows.flatMap((row) => [...row.keys()]))].map(
    (name) => `${JSON.stringify(name)}:[${rows.map((row) => row.get(name) ?? "null").join(",")}]`,
  );
  return columns.length ? `"${key}":{${columns.join(",")}}` : "";
}

/** planum's JSON without a proof, for when there is no server to write it. */
export function documentText({ nodes, edges, rotation, keys, directed }) {
  const inSpace = nodes.some((node) => "z" in node);
  const bent = edges.flatMap(({ bends }, e) => (bends ? [[e, bends]] : []));
  const plain = JSON.stringify({
    edges: edges.map(({ u, v }) => [u, v]),
    weights: edges.some((edge) => "weight" in edge) ? edges.map((edge) => edge.weight) : undefined,
    positions: nodes.map(({ x, y, z }) => (inSpace ? [x, y, z ?? 0] : [x, y])),
    bends: bent.length ? Object.fromEntries(bent) : undefined,
    rotation: rotation ?? undefined,
    directed,
  });
  const labels = nodes.map((node) => node.label).join(",");
  const parts = [
    `"planum":1,"nodes":[${labels}]`,
    plain.slice(1, -1),
    columnsText("node_data", nodes),
    columnsText("edge_data", edges),
    keys.slice(1, -1),
  ];
  return `{${parts.filter(Boolean).join(",")}}\n`;
}
