// The work in pixels: where each node, edge and face is, and what lies under the pointer.

import { area, bounds, clamp, distance, encloses, nearest, outsideBox } from "./geometry.js";
import { size, toScreen } from "./view.js";
import { at, spacing } from "./work.js";

/** Whether the work is too large to redraw in every frame. */
export const isLarge = (work) => work.nodes.length + work.edges.length > 250;

export class Scene {
  /** A drag passes its `gap` on, so that the nodes keep their size. */
  constructor(work, view, gap = spacing(work) * view.scale) {
    Object.assign(this, { work, view });
    this.gap = Math.min(gap, 1.5 * Math.sqrt((size.width * size.height) / this.visibleCount()));
    this.radius = clamp(0.25 * this.gap, work.nodes.length <= 30 ? 10 : 1.8, 15);
    // In an orthogonal drawing a disc must not reach the next line of the grid.
    if (work.style === "orthogonal") this.radius = clamp(0.38 * view.scale, 1.8, this.radius);
    this.points = work.nodes.map((node) => toScreen(at(node), view));
    this.lines = work.edges.map(({ u, v, bends }) =>
      bends
        ? [this.points[u], ...bends.map((p) => toScreen(p, view)), this.points[v]]
        : [this.points[u], this.points[v]],
    );
  }

  visibleCount() {
    return this.work.nodes.filter((node) => this.shows([toScreen(at(node), this.view)])).length;
  }

  shows(points) {
    const { left, right, low, high } = bounds(points);
    return right > -40 && high > -40 && left < size.width + 40 && low < size.height + 40;
  }

  /** Half of the width and the height of a node that is a box. */
  box(v) {
    return this.work.nodes[v].box?.map((half) => half * this.view.scale);
  }

  /** An edge's line without the parts inside boxes. */
  open(e) {
    const [first, last] = [this.box(this.work.edges[e].u), this.box(this.work.edges[e].v)];
    const line = first ? outsideBox(this.lines[e], first) : this.lines[e];
    return last && line.length > 1 ? outsideBox(line.toReversed(), last).reverse() : line;
  }

  dart(d) {
    return d & 1 ? this.open(d >> 1).toReversed() : this.open(d >> 1);
  }

  ring(cycle) {
    const ring = [];
    for (const d of cycle) {
      const line = this.lines[d >> 1];
      for (let i = 1; i < line.length; i++) ring.push(line[d & 1 ? line.length - i : i - 1]);
    }
    return ring;
  }

  nodeAt(p, slack) {
    let [found, best] = [null, Math.max(this.radius + slack / 2, slack)];
    this.points.forEach((point, node) => {
      const inBox = this.box(node)?.every((half, i) => Math.abs(p[i] - point[i]) <= half);
      const gap = inBox ? 0 : distance(point, p);
      if (gap <= best) [found, best] = [{ node }, gap];
    });
    return found;
  }

  /** The nodes in the rectangle with these corners. */
  nodesBetween(a, b) {
    const inside = (p) => p.every((value, i) => (value - a[i]) * (value - b[i]) <= 0);
    return [...this.points.keys()].filter((v) => inside(this.points[v]));
  }

  /** The node or edge within `slack` of p. Failing that, and given `faces`, the face. */
  thingAt(p, slack, faces) {
    const node = this.nodeAt(p, slack);
    if (node) return node;
    let best = { gap: Infinity };
    this.lines.forEach((line, edge) => {
      const near = nearest(line, p);
      if (near.gap < best.gap) best = { ...near, edge };
    });
    if (best.gap <= Math.min(slack, 1.2 * this.radius)) return { edge: best.edge };
    if (!faces) return null;
    let face = faces.regions ? this.regionAt(p, faces.cycles) : -1;
    if (face < 0 && best.gap < 28) {
      const dart = 2 * best.edge + (best.left ? 0 : 1);
      face = faces.cycles.findIndex((cycle) => cycle.includes(dart));
    }
    return face < 0 ? null : { face };
  }

  regionAt(p, cycles) {
    let [found, least] = [-1, Infinity];
    cycles.forEach((cycle, f) => {
      const ring = this.ring(cycle);
      const room = encloses(ring, p) ? area(ring) : 0;
      if (room > 0 && room < least) [found, least] = [f, room];
    });
    return found;
  }
}
