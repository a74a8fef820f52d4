// Between the plane, where y points up, and the pixels of the board.

import { $ } from "./dom.js";
import { bounds, clamp } from "./geometry.js";
import { state, update } from "./state.js";
import { at, spacing } from "./work.js";

const READABLE_GAP = 70; // pixels

export const size = { width: $("board").clientWidth, height: $("board").clientHeight };

export function toScreen([x, y], view = state.view) {
  return [size.width / 2 + (x - view.x) * view.scale, size.height / 2 - (y - view.y) * view.scale];
}

export function toPlane([x, y], view = state.view) {
  return [view.x + (x - size.width / 2) / view.scale, view.y - (y - size.height / 2) / view.scale];
}

const TOOLS_REACH = 70; // pixels from the right side: the floating buttons, and half a node

/** The view that shows all of a work, and these points too. */
export function fitted({ nodes, edges }, more = []) {
  if (!nodes.length) return { x: 0, y: 0, scale: 1 };
  const corners = ({ x, y, box: [w, h] }) => [
    [x - w, y - h],
    [x + w, y + h],
  ];
  const box = bounds([
    ...nodes.flatMap((node) => (node.box ? corners(node) : [at(node)])),
    ...edges.flatMap((edge) => edge.bends ?? []),
    ...more,
  ]);
  const margin = clamp(Math.min(size.width, size.height) * 0.24, 60, 150);
  const covered = Math.max(0, TOOLS_REACH - margin / 2); // a narrow margin cannot hold the tools
  const scale = Math.min(
    Math.max(size.width - margin - covered, 50) / (box.right - box.left),
    Math.max(size.height - margin, 50) / (box.high - box.low),
  );
  const [x, y] = [(box.left + box.right) / 2, (box.low + box.high) / 2];
  if (!Number.isFinite(scale)) return { x, y, scale: state.view.scale };
  return { x: x + covered / 2 / scale, y, scale };
}

export function inView(point) {
  const [x, y] = toScreen(point);
  return x >= 0 && y >= 0 && x <= size.width && y <= size.height;
}

export function bringIntoView([x, y]) {
  if (!inView([x, y])) update({ view: { ...state.view, x, y } });
}

/** Zoom to the point until names are readable; the view stays if they already are. */
export function centreOn([x, y]) {
  const scale = READABLE_GAP / spacing(state.work);
  if (scale > 1.5 * state.view.scale) update({ view: { x, y, scale } });
  else bringIntoView([x, y]);
}

/** Zoom by `factor`, and bring what is at the pixel `from` to the pixel `to`. */
export function moveView(factor, from = [size.width / 2, size.height / 2], to = from) {
  const [x, y] = toPlane(from);
  const whole = factor === 1 ? state.view.scale : fitted(state.work).scale;
  const now = state.view.scale;
  const scale = clamp(now * factor, Math.min(now, whole / 30), Math.max(now, whole * 1e4));
  const [dx, dy] = toPlane(to, { x: 0, y: 0, scale });
  update({ view: { x: x - dx, y: y - dy, scale } });
}

new ResizeObserver(() => {
  const { clientWidth: width, clientHeight: height } = $("board");
  if (!width || !height || (width === size.width && height === size.height)) return;
  const factor = Math.min(width, height) / Math.min(size.width || width, size.height || height);
  Object.assign(size, { width, height });
  update({ view: { ...state.view, scale: state.view.scale * factor } });
}).observe($("board"));
