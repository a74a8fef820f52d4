// The highlights of what is pointed at, selected or in focus, and the band that follows a drag.

import { between, distance, trimmed } from "./geometry.js";
import { path, rectangle, rings } from "./shapes.js";

/** The halos of a group of {nodes, edges}, as few shapes, since it may be the whole graph. */
export function haloShapes(scene, chosen, kind, gap = 5) {
  if (!chosen) return [];
  const nodes = chosen.nodes.filter((v) => scene.shows([scene.points[v]]));
  const discs = nodes.filter((v) => !scene.box(v)).map((v) => scene.points[v]);
  const lines = chosen.edges
    .filter((e) => scene.shows(scene.lines[e]))
    .map((e) => path(trimmed(scene.open(e), scene.radius + 4)));
  const boxes = nodes
    .filter((v) => scene.box(v))
    .map((v) =>
      rectangle(
        scene.points[v],
        scene.box(v).map((half) => half + gap),
        kind,
      ),
    );
  return [
    ["path", { class: kind, d: rings(discs, scene.radius + gap) + lines.join("") }],
    ...boxes,
  ];
}

/** The shapes of a drag: a line from a node, as {from, to}, or a rectangle, as {corner, to}. */
export function bandShapes(scene, { from, corner, to }) {
  if (corner) {
    const half = corner.map((value, i) => Math.abs(value - to[i]) / 2);
    return [rectangle(between(corner, to, 0.5), half, "marquee")];
  }
  const [centre, clear] = [scene.points[from], scene.radius + 9];
  if (!centre || distance(centre, to) <= clear) return [];
  const start = between(centre, to, clear / distance(centre, to));
  return [["path", { class: "band", d: path([start, to]) }]];
}
