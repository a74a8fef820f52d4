// When to draw what. The picture has two layers: `still` holds the graph, and `live` whatever
// follows the pointer. In a large graph a drag moves only the live layer, and a pan or zoom slides
// the still one until it comes to rest.

import { $, fill } from "./dom.js";
import { between } from "./geometry.js";
import { bandShapes, haloShapes } from "./halos.js";
import { isLarge, Scene } from "./scene.js";
import { groupOf } from "./selection.js";
import {
  crossingShapes,
  dualShapes,
  edgeShapes,
  faceShapes,
  headShapes,
  marks,
  nodeShapes,
  pointedFaceShapes,
  speckShapes,
  weightShapes,
} from "./shapes.js";
import { currentAnalysis, currentFaces, currentOverlay, state, watch } from "./state.js";
import { size, toPlane, toScreen } from "./view.js";
import { at, withNodes } from "./work.js";

const MORPH_MS = 600;
const REST_MS = 120;
const ANSWER_MS = 120; // how long an edit waits for its faces, so that they do not flicker

const layers = {};
for (const name of [
  "regions",
  "darts",
  "edges",
  "heads",
  "specks",
  "dual",
  "numbers",
  "nodes",
  "weights",
  "crossings",
]) {
  layers[name] = $("still").appendChild(document.createElementNS($("still").namespaceURI, "g"));
}

let scene = null;
let painted = null; // the view of the still layer
let morph = null;
let band = null;
let [stale, frame, timer] = [true, 0, 0];

export function currentScene() {
  if (scene?.work !== state.work || scene.view !== state.view) {
    scene = new Scene(state.work, state.view, state.held ? scene?.gap : undefined);
  }
  return scene;
}

/** Show the band that `bandShapes` draws, or none for null. */
export function showBand(ends) {
  if (band || ends) schedule();
  band = ends;
}

function schedule() {
  if (!frame) frame = requestAnimationFrame(paint);
}

function repaint(delay = 0) {
  clearTimeout(timer);
  if (delay) timer = setTimeout(repaint, delay);
  else stale = true;
  schedule();
}

function paint(now) {
  frame = 0;
  if (morph && (state.held || now - morph.start >= MORPH_MS)) [morph, stale] = [null, true];
  $("board").ariaBusy = Boolean(morph);
  if (morph) {
    paintStill(morphed(Math.max(0, now - morph.start) / MORPH_MS), null, null, null);
    fill($("live"), []);
    schedule();
    return;
  }
  if (stale) paintStill(currentScene(), currentAnalysis(), currentFaces(), currentOverlay());
  stale = false;
  const factor = state.view.scale / painted.scale;
  const [x, y] = toScreen(toPlane([0, 0], painted));
  const slid = painted !== state.view;
  $("still").style.transform = slid ? `translate(${x}px, ${y}px) scale(${factor})` : "";
  fill($("live"), slid ? [] : liveShapes(currentScene()));
}

/** Predicates for the edges and the nodes that a drag has lifted out of the still layer. */
function lifted() {
  if (!state.held || !isLarge(state.work)) return { edge: () => false, node: () => false };
  const [nodes, bent, { edges }] = [new Set(state.held.nodes), state.held.edges[0], state.work];
  return {
    edge: (e) => e === bent || nodes.has(edges[e].u) || nodes.has(edges[e].v),
    node: (v) => nodes.has(v),
  };
}

function paintStill(shown, analysis, faces, overlay) {
  const [marked, moving] = [marks(shown.work, analysis, overlay), lifted()];
  const stays = (e) => !moving.edge(e);
  const hidden = overlay?.tree || overlay?.removed || overlay?.colors;
  const cycles = faces && !hidden ? faceShapes(shown, faces, stays, overlay?.curves) : {};
  $("board").style.setProperty(
    "--width",
    `${Math.min(1.7, Math.max(0.7, shown.radius / 6)).toFixed(1)}px`,
  );
  $("still").classList.toggle("tangled", Boolean(analysis?.crossed));
  for (const name of ["regions", "darts", "numbers"]) fill(layers[name], cycles[name] ?? []);
  fill(layers.edges, edgeShapes(shown, marked.edge, stays));
  fill(layers.heads, headShapes(shown, marked.edge, stays));
  fill(layers.specks, speckShapes(shown, overlay?.removed));
  fill(layers.weights, weightShapes(shown, stays));
  const lagging = isLarge(shown.work) && (state.held || analysis?.work !== shown.work);
  fill(layers.crossings, crossingShapes(shown, (!lagging && analysis) || {}));
  fill(layers.dual, overlay?.curves ? dualShapes(shown, overlay) : []);
  fill(
    layers.nodes,
    nodeShapes(shown, marked.node, (v) => !moving.node(v)),
  );
  $("still").style.transform = "";
  painted = shown.view;
}

function liveShapes(shown) {
  const { held, pointed, selection, focused, work } = state;
  const shapes = [];
  if (pointed?.face !== undefined && currentFaces()?.cycles[pointed.face]) {
    shapes.push(...pointedFaceShapes(shown, currentFaces(), pointed.face));
  }
  shapes.push(
    ...haloShapes(shown, held ?? groupOf(pointed), "halo"),
    ...haloShapes(shown, selection, "halo selected"),
    ...haloShapes(
      shown,
      groupOf(focused),
      `halo focused ${focused?.node === undefined ? "along" : ""}`,
      11,
    ),
    ...(band ? bandShapes(shown, band) : []),
  );
  if (held && isLarge(work)) {
    const [marked, moving] = [marks(work, currentAnalysis(), currentOverlay()), lifted()];
    shapes.push(...edgeShapes(shown, marked.edge, moving.edge));
    shapes.push(...nodeShapes(shown, marked.node, moving.node));
  }
  return shapes;
}

function morphed(t) {
  const eased = t * t * (3 - 2 * t);
  const nodes = state.work.nodes.map((node, v) => {
    const [x, y] = between(toPlane(morph.from[v]), at(node), eased);
    return { ...node, x, y };
  });
  return new Scene(withNodes(state.work, nodes), state.view, currentScene().gap);
}

/** Animate the nodes to a new layout, if they are the same nodes. */
function startMorph({ work, view }) {
  const { nodes } = state.work;
  if (nodes.length !== work.nodes.length || matchMedia("(prefers-reduced-motion)").matches) return;
  if (nodes.some((node, v) => node.label !== work.nodes[v].label)) return;
  morph = { from: work.nodes.map((node) => toScreen(at(node), view)), start: performance.now() };
  $("board").ariaBusy = true;
}

export function startPainting() {
  watch(["work"], (before) => {
    const [reframed, reshaped] = ["frame", "shape"].map(
      (key) => before.work[key] !== state.work[key],
    );
    if (reframed || reshaped) [morph, band] = [null, null];
    if (reframed) startMorph(before);
    if (state.held && isLarge(state.work)) schedule();
    else repaint(reshaped && !state.offline && !morph ? ANSWER_MS : 0);
  });
  let area = { ...size };
  watch(["view"], () => {
    const resized = area.width !== size.width || area.height !== size.height;
    area = { ...size };
    repaint(isLarge(state.work) && !resized && currentAnalysis() ? REST_MS : 0);
  });
  watch(["analysis", "overlayAnswer"], () => currentAnalysis() && repaint());
  watch(["overlay", "faces", "held"], () => repaint());
  watch(["pointed", "selection", "focused", "joining"], () => {
    if (!band?.corner && !state.joining) band = null;
    schedule();
  });
  repaint();
}
