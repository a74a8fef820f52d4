// From a scene and the server's answers to SVG shapes, each as [tag, attributes, text].

import {
  area,
  between,
  distance,
  halfway,
  incentre,
  leftOf,
  length,
  shortened,
  trimmed,
} from "./geometry.js";
import { state } from "./state.js";
import { edgeText, MOST_NAMES, nodeText } from "./texts.js";
import { toScreen } from "./view.js";

const HUES = 55; // steps of the golden angle, after which they come round again
const MOST_WEIGHTS = 150;
const FEW_EDGES = 60;
const FEW_NODES = 40;
const LONGEST_NAME = 40;

/** Red is left to the Kuratowski subgraph, if there is one. */
export function hue(face) {
  const [first, range, step] = state.analysis?.kuratowski ? [130, 200, 0.618] : [0, 360, 0.382];
  return first + ((250 - first + (face % HUES) * step * range) % range);
}

const round = (value) => Math.round(value * 10) / 10;
const place = ([x, y]) => ({ x: round(x), y: round(y), dy: "0.35em" });

export function path(line) {
  let text = "";
  for (const [x, y] of line) text += `${text ? "L" : "M"}${round(x)} ${round(y)}`;
  return text;
}

export function disc([x, y], radius, kind) {
  return ["circle", { class: kind, cx: round(x), cy: round(y), r: round(radius) }];
}

/** A rectangle, given its centre and half of its width and height. */
export function rectangle([x, y], [w, h], kind) {
  const sides = { x: round(x - w), y: round(y - h), width: round(2 * w), height: round(2 * h) };
  return ["rect", { class: kind, ...sides, rx: round(Math.min(w / 4, h / 4, 4)) }];
}

const square = (point, half, kind) => rectangle(point, [half, half], kind);

/** A path of circles. */
export function rings(points, radius) {
  const [r, across] = [round(radius), round(2 * round(radius))];
  const arcs = `m${-r} 0a${r} ${r} 0 1 0 ${across} 0a${r} ${r} 0 1 0 ${-across} 0`;
  return points.map((point) => path([point]) + arcs).join("");
}

/** Rings around crossings, smaller if there are many, and around the node of each overlap. */
export function crossingShapes(scene, { marks = [], touching = 0 }) {
  const [overlaps, points] = [marks.slice(0, touching), marks.slice(touching)].map((places) =>
    places.map((p) => toScreen(p, scene.view)).filter((p) => scene.shows([p])),
  );
  const radius = points.length > 150 ? 3 : points.length > 20 ? 6 : 10;
  const d = rings(points, radius) + rings(overlaps, scene.radius + 5);
  const size = points.length > 20 ? "small" : "";
  return (d ? ["crossing-rim", "crossing"] : []).map((kind) => [
    "path",
    { class: `${kind} ${size}`, d },
  ]);
}

const clipped = (text) => {
  const letters = [...text];
  return letters.slice(0, LONGEST_NAME).join("") + (letters[LONGEST_NAME] ? "…" : "");
};

/**
 * Weights and labels, off the middle, where symmetric drawings cross. In a large graph only the
 * edges that are long enough have them.
 */
export function weightShapes(scene, wanted) {
  const shapes = [];
  for (const [e, edge] of scene.work.edges.entries()) {
    const text = clipped(edgeText(edge));
    if (!text || !wanted(e) || !scene.shows(scene.lines[e])) continue;
    const line = scene.open(e);
    const room = scene.work.edges.length > FEW_EDGES ? 8 * text.length + 12 : 0;
    if (length(line) < 2 * scene.radius + room) continue;
    if (shapes.length === MOST_WEIGHTS) return [];
    const point = length(line) > 140 ? shortened(line, 0.42 * length(line))[0] : halfway(line);
    shapes.push(["text", { class: "weight", ...place(point) }, text]);
  }
  return shapes;
}

/** The heads of the arcs, as one path for each class. */
export function headShapes(scene, marked, wanted) {
  if (!scene.work.directed) return [];
  const [paths, long] = [{}, 4 + 0.55 * scene.radius];
  scene.work.edges.forEach(({ v }, e) => {
    if (!wanted(e) || !scene.shows(scene.lines[e])) return;
    const rest = shortened(scene.open(e).toReversed(), scene.box(v) ? 0 : scene.radius + 1);
    const [tip, toward] = [rest[0], shortened(rest, long)[0]];
    if (!distance(tip, toward)) return;
    const shaft = [between(tip, toward, Math.min(1.5, long / distance(tip, toward))), tip];
    const [left, right] = [1, -1].map((side) => leftOf(shaft, 0.38 * side * long)[0]);
    paths[marked[e]] = `${paths[marked[e]] ?? ""}${path([tip, left, right])}Z`;
  });
  return Object.entries(paths).map(([kind, d]) => ["path", { class: `head of-${kind}`, d }]);
}

/** A ring round each edge to remove that is too short to be seen as dashed. */
export function speckShapes(scene, removed = []) {
  const specks = removed.map((e) => scene.lines[e]).filter((line) => length(line) < 40);
  const d = rings(specks.filter((line) => scene.shows(line)).map(halfway), 22);
  return d && specks.length <= MOST_WEIGHTS ? [["path", { class: "speck", d }]] : [];
}

/** The class of each edge and of each node. */
export function marks({ nodes, edges }, analysis, overlay) {
  const found = overlay?.tree || overlay?.removed || overlay?.colors ? null : analysis?.kuratowski;
  const edge = edges.map(() => (found || overlay?.tree ? "faint" : ""));
  const node = nodes.map((_, v) => (overlay?.colors ? `color-${overlay.colors[v]}` : ""));
  for (const kind of ["tree", "removed"]) for (const e of overlay?.[kind] ?? []) edge[e] = kind;
  for (const e of found?.edges ?? []) {
    edge[e] = "kuratowski";
    node[edges[e].u] = node[edges[e].v] = "on-path";
  }
  found?.sides.forEach((side, i) => {
    for (const v of side) node[v] = `side-${i}`;
  });
  return { edge, node };
}

/** One path for each class, the marked ones on top. */
export function edgeShapes(scene, marked, wanted) {
  const paths = { "": "", faint: "", tree: "", removed: "", kuratowski: "" };
  scene.lines.forEach((line, e) => {
    if (wanted(e) && scene.shows(line)) paths[marked[e]] += path(line);
  });
  return Object.entries({ glow: paths.kuratowski, ...paths }).map(([kind, d]) => [
    "path",
    { class: `edge ${kind}`, d },
  ]);
}

/** The `lines` of a text and the size of its `font`. A diagram's boxes are made for broken lines. */
function setInBox(text, [across, up], { work, view }) {
  const isDiagram = work.style === "layered"; // whose unit is a pixel of the library's pictures
  const most = Math.min(15, isDiagram ? 13 * view.scale : Infinity);
  let best = { font: -1 };
  for (let count = 1; count <= (isDiagram ? 3 : 1); count++) {
    const lines = broken(text, count);
    const longest = Math.max(...lines.map((line) => [...line].length));
    const font = Math.min(most, (1.4 * up) / lines.length, (2.9 * across) / longest);
    if (font > 1.1 * best.font) best = { lines, font };
  }
  return best;
}

/** Up to `count` lines of about one length. */
function broken(text, count) {
  const lines = Array.from({ length: count }, () => []);
  for (const { 0: word, index } of text.matchAll(/\S+/g))
    lines[Math.floor((count * (index + word.length / 2)) / text.length)].push(word);
  return count > 1 && text.trim() ? lines.map((line) => line.join(" ")).filter(Boolean) : [text];
}

export function nodeShapes(scene, marked, wanted) {
  const shown = [...scene.points.keys()].filter((v) => wanted(v) && scene.shows([scene.points[v]]));
  const [discs, names, isFew] = [[], [], scene.points.length <= FEW_NODES];
  for (const v of shown) {
    const [point, mark, letters] = [scene.points[v], marked[v], [...nodeText(scene.work.nodes[v])]];
    const branch = mark.startsWith("side");
    const radius = branch ? Math.max(scene.radius + 1, 7) : scene.radius;
    const text = clipped(letters.join(""));
    const box = scene.box(v);
    if (box) {
      discs.push(rectangle(point, box, `node box ${mark}`));
      if (shown.length > MOST_NAMES) continue;
      const { lines, font } = setInBox(text, box, scene);
      if (font < (isFew ? 0 : 4)) continue;
      lines.forEach((line, i) => {
        const at = place([point[0], point[1] + 1.2 * font * (i - (lines.length - 1) / 2)]);
        names.push(["text", { class: `name ${mark}`, ...at, "font-size": round(font) }, line]);
      });
      continue;
    }
    const kind = `node ${radius < 5 ? "dot" : ""} ${mark}`;
    discs.push(mark === "side-1" ? square(point, radius - 1, kind) : disc(point, radius, kind));
    if (!branch && !isFew && (radius < 7 || shown.length > MOST_NAMES)) continue;
    const font = Math.min(13, 1.1 * radius, (2.5 * radius) / letters.length);
    if (font >= 7.5 && letters.length <= 3) {
      names.push([
        "text",
        { class: `name ${mark}`, ...place(point), "font-size": round(font) },
        text,
      ]);
    } else if (branch || isFew || scene.gap > 4 * Math.min(letters.length, 12) + 16) {
      const below = place([point[0], point[1] + radius + 10]);
      names.push(["text", { class: "name beside", ...below, "font-size": 12 }, text]);
    }
  }
  return [...discs, ...names];
}

/** A dart is half an arrow on the left of its edge. Null if the edge is too short for one. */
function dartLine(scene, d) {
  const [line, gap] = [scene.dart(d), 1.5 + scene.radius / 3];
  const whole = length(line);
  const cut = Math.max(scene.radius + gap, Math.min(0.16 * whole, 44));
  if (whole < 2 * cut + 6) return null;
  return leftOf(trimmed(line, cut), gap);
}

function arrow(scene, line) {
  const [before, tip] = line.slice(-2);
  const barb = 2 + scene.radius / 3;
  const back = between(tip, before, (1.4 * barb) / (distance(before, tip) || 1));
  return path([...line, leftOf([back, tip], 0.8 * barb)[0]]);
}

function dartPath(scene, cycle) {
  const lines = cycle.map((d) => scene.shows(scene.lines[d >> 1]) && dartLine(scene, d));
  return lines.map((line) => (line ? arrow(scene, line) : "")).join("");
}

function regionPath(scene, cycle) {
  const ring = scene.ring(cycle);
  return area(ring) > 0.01 && scene.shows(ring) ? `${path(ring)}Z` : "";
}

/** Regions and darts, as one path for each colour, and the numbers. */
export function faceShapes(scene, faces, wanted, plain) {
  const [regions, darts, numbers] = [[], [], []];
  const arrows = !plain && scene.radius >= 5;
  faces.cycles.forEach((cycle, f) => {
    const [kept, color] = [cycle.filter((d) => wanted(d >> 1)), f % HUES];
    if (faces.regions && kept.length === cycle.length) {
      regions[color] = (regions[color] ?? "") + regionPath(scene, cycle);
    }
    if (!arrows) return;
    darts[color] = (darts[color] ?? "") + dartPath(scene, kept);
    numbers.push(...faceNumbers(scene, faces, f, kept));
  });
  const colored = (paths, kind) =>
    paths.flatMap((d, f) => [["path", { class: `face ${kind}`, hue: hue(f), d }]]);
  return { regions: colored(regions, "region"), darts: colored(darts, "darts"), numbers };
}

/** A face's numbers: in the middle of its region, or beside its darts if edges cross. */
function faceNumbers(scene, faces, f, cycle) {
  const number = (point, kind) => [
    "text",
    { class: `face number ${kind}`, hue: hue(f), ...place(point) },
    `${f}`,
  ];
  const ring = scene.ring(faces.cycles[f]);
  if (!scene.shows(ring)) return [];
  if (faces.regions && area(ring) > 0.01) {
    const thickness = (2 * area(ring)) / length([...ring, ring[0]]);
    if (thickness < 6 + 3 * `${f}`.length) return [];
    const centre = faces.centres?.[f];
    if (centre) return [number(toScreen(centre, scene.view), "central")];
    if (ring.length === 3) return [number(incentre(ring), "central")];
  }
  const lines = cycle
    .map((d) => scene.dart(d))
    .filter((line) => length(line) > 3 * scene.radius + 20);
  const few = !faces.regions && scene.lines.length <= 20;
  const along = few ? 0.3 : 0.5; // symmetric drawings have their crossings in the middle
  const chosen = few ? lines : lines.sort((a, b) => length(b) - length(a)).slice(0, 1);
  return chosen.map((line) =>
    number(leftOf(shortened(line, along * length(line)), 16)[0], "beside"),
  );
}

export function pointedFaceShapes(scene, faces, f) {
  const [cycle, color] = [faces.cycles[f], hue(f)];
  const region = faces.regions ? regionPath(scene, cycle) : "";
  const darts = scene.radius >= 5 ? dartPath(scene, cycle) : `${path(scene.ring(cycle))}Z`;
  return [
    ["path", { class: "face region pointed", hue: color, d: region }],
    ["path", { class: "face darts pointed", hue: color, d: darts }],
  ];
}

export function dualShapes(scene, { centres, curves }) {
  const lines = curves.map((curve) => curve.map((p) => toScreen(p, scene.view)));
  const shapes = [
    [
      "path",
      {
        class: "dual",
        d: lines
          .filter((line) => scene.shows(line))
          .map(path)
          .join(""),
      },
    ],
  ];
  centres.forEach((centre, f) => {
    const point = toScreen(centre, scene.view);
    if (!scene.shows([point])) return;
    const numbered = scene.radius >= 12 && f < 100;
    shapes.push(square(point, numbered ? 9 : 0.5 * scene.radius, "dual-node"));
    if (numbered) shapes.push(["text", { class: "dual-number", ...place(point) }, `${f}`]);
  });
  return shapes;
}
