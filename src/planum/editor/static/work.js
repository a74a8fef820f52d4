// The work, as _work.py describes it, and its edits. An edit makes a new work, which shares all
// that did not change. Three stamps tell works apart: `id` changes with every edit, `shape` when
// nodes, edges or weights do, and `frame` when the coordinates are replaced by unrelated ones.
// The page adds: the `name` of an opened file, the `style` of the last layout, the `step` among
// the embeddings with its `note` in `chosen`, and what the server `found` out about this drawing.

import { arc, distance, fromChord, isSquare, petal, toChord } from "./geometry.js";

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

const changed = (work, fields) => ({ ...work, ...fields, found: undefined, id: stamp() });
const moved = (work, fields) =>
  changed(work, { ...fields, intact: work.intact === "drawing" ? "none" : work.intact });
export const reshaped = (work, fields) =>
  changed(work, {
    ...fields,
    rotation: null,
    chosen: undefined,
    step: undefined,
    intact: "none",
    shape: stamp(),
  });
export const isWeighted = ({ edges }) => edges.some((edge) => "weight" in edge);
export const joins = (edge, u, v) =>
  (edge.u === u && edge.v === v) || (edge.u === v && edge.v === u);

/** Python takes 1, 1.0 and True for one label, and the reader takes "1" for it too. */
export function identity({ label, name }) {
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

/** Rename a node as shown. Digits make an integer label, and anything else makes text. */
export function renameNode(work, v, name) {
  if (work.nodes[v].data?.label !== undefined)
    return setData(work, "nodes", v, "label", name ? JSON.stringify(name) : undefined);
  if (name === work.nodes[v].name) return work;
  if (!name) throw new Error("A node needs a name.");
  const label = /^(0|-?[1-9]\d*)$/.test(name) ? name : JSON.stringify(name);
  const node = { ...work.nodes[v], label, name };
  if (work.nodes.some((other, w) => w !== v && identity(other) === identity(node))) {
    throw new Error(`Another node is already called ${name}.`);
  }
  return changed(work, { nodes: work.nodes.with(v, node) });
}

function withValue(item, column, text) {
  const data = { ...item.data, [column]: text };
  if (text === undefined) delete data[column];
  return { ...item, data };
}

/** The edge with this weight or with none, also in the column that the weights came from. */
export function withWeight({ weighs }, edge, weight) {
  const next = { ...edge, weight };
  if (weight === undefined) delete next.weight;
  return weighs === undefined ? next : withValue(next, weighs, weight?.toString());
}

/** Set weights. The first one gives all other edges 1; removing the last removes those. */
export function weighEdges(work, ids, weight) {
  const [chosen, isFirst] = [new Set(ids), !isWeighted(work)];
  if (ids.every((e) => work.edges[e].weight === weight)) return work;
  const isLast =
    weight === undefined &&
    work.edges.every(
      (edge, e) => chosen.has(e) || ((edge.weight ?? 1) === 1 && !edge.data?.[work.weighs]),
    );
  const edges = work.edges.map((edge, e) => {
    if (chosen.has(e) || isLast) return withWeight(work, edge, weight);
    return isFirst ? { ...edge, weight: 1 } : edge;
  });
  return changed(work, { edges, intact: "none", shape: stamp() });
}

/** Set a value of "nodes" or "edges" to the JSON `text`, or remove it if that is undefined. */
export function setData(work, kind, id, column, text) {
  if (work[kind][id].data?.[column] === text) return work;
  return changed(work, { [kind]: work[kind].with(id, withValue(work[kind][id], column, text)) });
}

export function moveNodes(work, ids, [dx, dy]) {
  const nodes = [...work.nodes];
  for (const v of ids) nodes[v] = { ...nodes[v], x: nodes[v].x + dx, y: nodes[v].y + dy };
  const edges = work.edges.map((edge) => {
    if (!edge.bends) return edge;
    const [first, last] = [edge.u, edge.v].map((v) => nodes[v] !== work.nodes[v]);
    const shift = ([x, y]) => [x + dx, y + dy];
    if (first === last) return first ? { ...edge, bends: edge.bends.map(shift) } : edge;
    return { ...edge, bends: stretched(work, edge, last, shift) ?? carried(work, nodes, edge) };
  });
  return moved(work, { nodes, edges });
}

/** The bends of an orthogonal edge, one of whose ends shifts: the corners stay square. */
function stretched(work, edge, atLast, shift) {
  const [here, there] = (atLast ? [edge.v, edge.u] : [edge.u, edge.v]).map((v) => work.nodes[v]);
  const whole = atLast ? route(work, edge).reverse() : route(work, edge);
  const line = whole.slice(here.box ? 1 : 0, there.box ? -1 : undefined); // between the ports
  if (line.length < 2 || (line.length > 2 && !isSquare(line))) return null;
  const [start, corner] = line;
  line[0] = shift(start);
  if (line.length > 2)
    line[1] = start[0] === corner[0] ? [line[0][0], corner[1]] : [corner[0], line[0][1]];
  const bends = line.slice(here.box ? 0 : 1, there.box ? undefined : -1);
  return atLast ? bends.reverse() : bends;
}

/** The bends of an edge in the same form, between its ends among the new `nodes`. */
function carried(work, nodes, { u, v, bends }) {
  const [a, b, c, d] = [work.nodes[u], work.nodes[v], nodes[u], nodes[v]].map(at);
  return distance(a, b) && distance(c, d)
    ? bends.map((p) => fromChord(c, d, toChord(a, b, p)))
    : bends.map((p) => [p[0] + c[0] - a[0], p[1] + c[1] - a[1]]);
}

/** The work with its nodes at other positions. Bent edges keep their shape. */
export function withNodes(work, nodes) {
  const carry = (edge) => (edge.bends ? { ...edge, bends: carried(work, nodes, edge) } : edge);
  return changed(work, { nodes, edges: work.edges.map(carry) });
}

/** The nodes and edges that pass the tests, numbered anew. An edge needs both of its ends. */
export function partOf(work, hasNode, hasEdge) {
  const [nodes, number] = [[], []];
  work.nodes.forEach((node, v) => {
    if (hasNode(v)) number[v] = nodes.push(node) - 1;
  });
  const edges = work.edges
    .filter(({ u, v }, e) => u in number && v in number && hasEdge(e))
    .map((edge) => ({ ...edge, u: number[edge.u], v: number[edge.v] }));
  return { nodes, edges };
}

export function without(work, { nodes = [], edges }) {
  const [goneNodes, goneEdges] = [new Set(nodes), new Set(edges)];
  return reshaped(
    work,
    partOf(
      work,
      (v) => !goneNodes.has(v),
      (e) => !goneEdges.has(e),
    ),
  );
}

/** Add an edge. A loop gets the size `reach`, and a parallel edge the flattest free arc. */
export function addEdge(work, u, v, reach) {
  const edge = { u, v, bends: u === v ? freePetal(work, u, reach) : freeArc(work, u, v) };
  const added = isWeighted(work) ? withWeight(work, edge, 1) : edge;
  return reshaped(work, { edges: [...work.edges, added] });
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
  return moved(work, { edges: work.edges.with(e, { ...edge, bends }) });
}

function freeArc(work, u, v) {
  const [a, b] = [at(work.nodes[u]), at(work.nodes[v])];
  const bulges = work.edges
    .filter((edge) => joins(edge, u, v))
    .map(({ bends }) => (bends ? toChord(a, b, bends[bends.length >> 1])[1] : 0));
  for (let i = 0; i <= 2 * bulges.length; i++) {
    const bulge = 0.13 * Math.ceil(i / 2) * (i % 2 ? 1 : -1);
    if (bulges.every((taken) => Math.abs(taken - bulge) > 0.06)) {
      return i ? arc(a, b, bulge) : undefined;
    }
  }
}

/** The bends of a loop in the node's widest corner. */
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
