// Writing planum's JSON in the page, for when the server is unavailable.

import { state } from "./state.js";
import { isWeighted } from "./work.js";

/** The `data` of nodes or edges as a key of planum's JSON; nothing if they have none. */
function columnsText(key, items) {
  const rows = items.map(({ data }) => new Map(Object.entries(data ?? {})));
  const columns = [...new Set(rows.flatMap((row) => [...row.keys()]))].map(
    (name) => `${JSON.stringify(name)}:[${rows.map((row) => row.get(name) ?? "null").join(",")}]`,
  );
  return columns.length ? `"${key}":{${columns.join(",")}}` : "";
}

/** The members of an object as [key, text], unparsed: JavaScript would round their numbers. */
function members(json) {
  const found = [];
  let [depth, start] = [0, 1];
  for (const { 0: token, index } of json.matchAll(/"(?:[^"\\]|\\.)*"|[[\]{},]/g)) {
    depth += { "[": 1, "{": 1, "]": -1, "}": -1 }[token] ?? 0;
    if (depth > 1 || (depth === 1 && token !== ",")) continue;
    const text = json.slice(start, index).trim();
    if (text) found.push([JSON.parse(text.match(/^"(?:[^"\\]|\\.)*"/)[0]), text]);
    start = index + 1;
  }
  return found;
}

/** The keys of a result that an edit may have made false. Only colours can be checked here. */
function staleKeys({ nodes, edges, keys, findings, intact }) {
  const found = JSON.parse(keys);
  const { colors } = found;
  const isColoring = Array.isArray(colors) && colors.every(Number.isInteger);
  const isResult = isColoring || ["result", "kept", "layer_rotations"].some((key) => key in found);
  const own = (findings ?? (isResult ? state.rules.findings : [])).filter((key) => key in found);
  const isProper =
    isColoring &&
    colors.length === nodes.length &&
    edges.every(({ u, v }) => u === v || colors[u] !== colors[v]);
  const holds = intact === "graph" || intact === "drawing" || (`${own}` === "colors" && isProper);
  return holds ? [] : own;
}

/** Return the document's `text`, which has no proof, and `notes`. */
export function documentOf(work) {
  const { nodes, edges, keys, directed } = work;
  const [rotation, stale] = [work.rotation ?? undefined, staleKeys(work)];
  const inSpace = nodes.some((node) => "z" in node);
  const bent = edges.flatMap(({ bends }, e) => (bends ? [[e, bends]] : []));
  const boxes = nodes.flatMap(({ x, y, box }, v) =>
    box ? [[v, [x - box[0], y - box[1], x + box[0], y + box[1]]]] : [],
  );
  const plain = JSON.stringify({
    edges: edges.map(({ u, v }) => [u, v]),
    weights: isWeighted({ edges }) ? edges.map((edge) => edge.weight ?? 1) : undefined,
    positions: nodes.map(({ x, y, z }) => (inSpace ? [x, y, z ?? 0] : [x, y])),
    bends: bent.length ? Object.fromEntries(bent) : undefined,
    boxes: boxes.length ? Object.fromEntries(boxes) : undefined,
    rotation,
    directed,
  });
  const labels = nodes.map((node) => node.label).join(",");
  const parts = [
    `"planum":1,"nodes":[${labels}]`,
    plain.slice(1, -1),
    columnsText("node_data", nodes),
    columnsText("edge_data", edges),
    ...members(keys).flatMap(([key, text]) => (stale.includes(key) ? [] : [text])),
  ];
  const note = "The result that came with the file may no longer hold, and is left out.";
  return { text: `{${parts.filter(Boolean).join(",")}}\n`, notes: stale.length ? [note] : [] };
}
