// Writing planum's JSON in the page, for when the server cannot.

import { isWeighted } from "./work.js";

/** The `data` of nodes or edges as a key of planum's JSON; nothing if they have none. */
function columnsText(key, items) {
  const rows = items.map(({ data }) => new Map(Object.entries(data ?? {})));
  const columns = [...new Set(rows.flatMap((row) => [...row.keys()]))].map(
    (name) => `${JSON.stringify(name)}:[${rows.map((row) => row.get(name) ?? "null").join(",")}]`,
  );
  return columns.length ? `"${key}":{${columns.join(",")}}` : "";
}

/** It has no proof. */
export function documentText({ nodes, edges, rotation, keys, directed }) {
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
