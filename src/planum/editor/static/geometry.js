// Points are [x, y], and a line is a list of points.

export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const between = (a, b, t) => [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/** The point that is `along` the way from a to b, and `across` that length to its left (y up). */
export function fromChord(a, b, [along, across]) {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  return [a[0] + along * dx - across * dy, a[1] + along * dy + across * dx];
}

/** The inverse of `fromChord`. */
export function toChord(a, b, p) {
  const [dx, dy, px, py] = [b[0] - a[0], b[1] - a[1], p[0] - a[0], p[1] - a[1]];
  const square = dx * dx + dy * dy || 1;
  return [(px * dx + py * dy) / square, (py * dx - px * dy) / square];
}

/** The bends of an arc from a to b, whose middle lies `bulge` times their distance to the left. */
export function arc(a, b, bulge) {
  const half = 2 * Math.atan(2 * bulge);
  const radius = 0.5 / Math.sin(half);
  const steps = 2 * Math.ceil(5 + 4 * Math.abs(half));
  return Array.from({ length: steps - 1 }, (_, i) => {
    const angle = half * ((2 * (i + 1)) / steps - 1);
    const across = radius * (Math.cos(angle) - Math.cos(half));
    return fromChord(a, b, [0.5 + radius * Math.sin(angle), across]);
  });
}

/** The bends of a loop at `node` that reaches to `tip`, and opens by `spread` radians. */
export function petal(node, tip, spread = 1.5) {
  return Array.from({ length: 19 }, (_, i) => {
    const t = (i + 1) / 20 - 0.5;
    const [reach, angle] = [Math.cos(Math.PI * t), spread * t];
    return fromChord(node, tip, [reach * Math.cos(angle), reach * Math.sin(angle)]);
  });
}

/** How far p is from a line on the screen, where y points down, and whether it is on its left. */
export function nearest(line, p) {
  let best = { gap: Infinity, left: false };
  for (let i = 1; i < line.length; i++) {
    const [along, across] = toChord(line[i - 1], line[i], p);
    const gap = distance(p, between(line[i - 1], line[i], clamp(along, 0, 1)));
    if (gap < best.gap) best = { gap, left: across < 0 };
  }
  return best;
}

/** Whether all segments of the line are horizontal or vertical. */
export const isSquare = (line) =>
  line.every((p, i) => !i || p[0] === line[i - 1][0] || p[1] === line[i - 1][1]);

/** The line from where it leaves the box of this half width and height around its start. */
export function outsideBox(line, [width, height]) {
  const [x, y] = line[0];
  const reach = (p) => Math.max(Math.abs(p[0] - x) / width, Math.abs(p[1] - y) / height);
  const out = line.findIndex((p) => reach(p) > 1.001);
  if (out < 0) return line.slice(-1);
  const [inner, outer] = [line[out - 1], line[out]];
  const part = (1 - reach(inner)) / (reach(outer) - reach(inner));
  return [between(inner, outer, Math.max(0, part)), ...line.slice(out)];
}

export const halfway = (line) => shortened(line, length(line) / 2)[0];

export function length(line) {
  let sum = 0;
  for (let i = 1; i < line.length; i++) sum += distance(line[i - 1], line[i]);
  return sum;
}

/** The line without its first `cut` of length. */
export function shortened(line, cut) {
  let left = cut;
  for (let i = 1; i < line.length; i++) {
    const step = distance(line[i - 1], line[i]);
    if (step > left) return [between(line[i - 1], line[i], left / step), ...line.slice(i)];
    left -= step;
  }
  return line.slice(-1);
}

export const trimmed = (line, cut) => shortened(shortened(line, cut).reverse(), cut).reverse();

/** The line that runs `gap` to the left of one on the screen. */
export function leftOf(line, gap) {
  return line.map((p, i) => {
    const [a, b] = [line[i - 1] ?? p, line[i + 1] ?? p];
    const [before, after] = [distance(a, p) || 1, distance(p, b) || 1];
    const dx = (p[0] - a[0]) / before + (b[0] - p[0]) / after;
    const dy = (p[1] - a[1]) / before + (b[1] - p[1]) / after;
    const scale = gap / (Math.hypot(dx, dy) || 1);
    return [p[0] + dy * scale, p[1] - dx * scale];
  });
}

/** Positive if the ring runs counter-clockwise on the screen. */
export function area(ring) {
  let sum = 0;
  const [x, y] = ring[0];
  for (let i = 2; i < ring.length; i++) {
    sum += (ring[i][0] - x) * (ring[i - 1][1] - y) - (ring[i - 1][0] - x) * (ring[i][1] - y);
  }
  return sum / 2;
}

export function incentre([a, b, c]) {
  const [facingA, facingB, facingC] = [distance(b, c), distance(a, c), distance(a, b)];
  const foot = between(b, c, facingC / (facingB + facingC));
  return between(foot, a, facingA / (facingA + facingB + facingC));
}

export function encloses(ring, p) {
  let inside = false;
  for (let i = 0; i < ring.length; i++) {
    const [a, b] = [ring.at(i - 1), ring[i]];
    if (a[1] > p[1] === b[1] > p[1]) continue;
    if (p[0] < a[0] + ((p[1] - a[1]) / (b[1] - a[1])) * (b[0] - a[0])) inside = !inside;
  }
  return inside;
}

export function bounds(points) {
  const box = { left: Infinity, right: -Infinity, low: Infinity, high: -Infinity };
  for (const [x, y] of points) {
    box.left = Math.min(box.left, x);
    box.right = Math.max(box.right, x);
    box.low = Math.min(box.low, y);
    box.high = Math.max(box.high, y);
  }
  return box;
}
