// The script of a picture saved as HTML. Users' text is only ever set as textContent.

const MOST_RINGS = 2000;
const MOST_NAMES = 150;
const byId = (id) => document.getElementById(id);
const nodes = JSON.parse(byId("nodes").textContent);
const all = [...nodes.x.keys()];
const main = document.querySelector("main");
const svg = main.querySelector("svg");
const { width, height } = svg.viewBox.baseVal;
const overlay = svg.appendChild(document.createElementNS(svg.namespaceURI, "g"));
const pointers = new Map();
let view = { x: width / 2, y: height / 2, zoom: 1 };
let matches = [];
let visited = -1;

const pixelsPerUnit = () =>
  view.zoom * Math.min(main.clientWidth / width, main.clientHeight / height);

function inPicture(clientX, clientY) {
  return new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM().inverse());
}

function shape(tag, attributes) {
  const element = overlay.appendChild(document.createElementNS(svg.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

function show(changes = {}) {
  view = { ...view, ...changes };
  const [w, h] = [width / view.zoom, height / view.zoom];
  svg.setAttribute("viewBox", `${view.x - w / 2} ${view.y - h / 2} ${w} ${h}`);
  overlay.replaceChildren();
  const pixel = 1 / pixelsPerUnit();
  const isVisible = (v) =>
    Math.abs(nodes.x[v] - view.x) < (pixel * main.clientWidth) / 2 &&
    Math.abs(nodes.y[v] - view.y) < (pixel * main.clientHeight) / 2;
  for (const v of matches.filter(isVisible).slice(0, MOST_RINGS)) {
    const ring = { cx: nodes.x[v], cy: nodes.y[v], r: nodes.radius[v] + 4 * pixel };
    shape("circle", { ...ring, fill: "none", stroke: "#d55e00", "stroke-width": 3 * pixel });
  }
  const unnamed = nodes.isNamed ? [] : all.filter(isVisible);
  if (unnamed.length <= MOST_NAMES && view.zoom > 1) showNames(unnamed, pixel);
}

// Each is left out if it would cover an earlier one.
function showNames(visible, pixel) {
  const taken = [];
  for (const v of visible) {
    const [x, y] = [nodes.x[v], nodes.y[v] - nodes.radius[v] - 4 * pixel];
    const half = 4 * pixel * nodes.name[v].length;
    const covers = (box) =>
      Math.abs(box.x - x) < box.half + half && Math.abs(box.y - y) < 14 * pixel;
    if (taken.some(covers)) continue;
    taken.push({ x, y, half });
    const halo = { stroke: "#fff", "stroke-width": 3 * pixel, "paint-order": "stroke" };
    shape("text", { x, y, "font-size": 12 * pixel, ...halo }).textContent = nodes.name[v];
  }
}

function zoomBy(factor, around = view) {
  const zoom = Math.min(2000, Math.max(0.5, view.zoom * factor));
  const part = view.zoom / zoom;
  const [x, y] = ["x", "y"].map((axis) => around[axis] + (view[axis] - around[axis]) * part);
  show({ x, y, zoom });
}

function panBy(dx, dy) {
  show({ x: view.x - dx / pixelsPerUnit(), y: view.y - dy / pixelsPerUnit() });
}

function nodeAt({ x, y }) {
  let [nearest, least] = [-1, 8 / pixelsPerUnit()];
  for (const v of all) {
    const gap = Math.hypot(nodes.x[v] - x, nodes.y[v] - y) - nodes.radius[v];
    if (gap < least) [nearest, least] = [v, gap];
  }
  return nearest;
}

function describe(v, clientX, clientY) {
  const tip = byId("tip");
  tip.hidden = v < 0;
  if (v < 0) return;
  const [title, table] = ["strong", "table"].map((tag) => document.createElement(tag));
  title.textContent = nodes.label[v];
  for (const [name, values] of [["degree", nodes.degree], ...nodes.columns]) {
    if (values[v] === null) continue;
    const row = table.insertRow();
    row.appendChild(document.createElement("th")).textContent = name;
    row.insertCell().textContent = values[v];
  }
  tip.replaceChildren(title, table);
  tip.style.left = "0";
  tip.style.left = `${Math.max(0, Math.min(clientX + 16, innerWidth - tip.offsetWidth - 4))}px`;
  tip.style.top = `${Math.max(0, Math.min(clientY + 16, innerHeight - tip.offsetHeight - 4))}px`;
}

const hover = ({ clientX, clientY }) =>
  describe(nodeAt(inPicture(clientX, clientY)), clientX, clientY);

// Nodes that bear exactly that name come first.
function search() {
  const wanted = byId("search").value.trim().toLowerCase();
  const columns = [nodes.label, ...nodes.columns.map(([, values]) => values)];
  const holds = (v) => columns.some((values) => values[v]?.toLowerCase().includes(wanted));
  const isNamed = (v) => [nodes.label[v], nodes.name[v]].some((s) => s.toLowerCase() === wanted);
  matches = wanted ? all.filter(holds).sort((v, w) => isNamed(w) - isNamed(v)) : [];
  visited = -1;
  const advice = matches.length ? "; Enter goes to the next" : "";
  byId("count").textContent = wanted ? `${matches.length} found${advice}` : "";
  describe(-1);
  show();
}

function visitNext() {
  if (!matches.length) return;
  visited = (visited + 1) % matches.length;
  const v = matches[visited];
  show({ x: nodes.x[v], y: nodes.y[v], zoom: Math.max(view.zoom, Math.sqrt(all.length / 80)) });
  byId("count").textContent = `${visited + 1} of ${matches.length}`;
  const box = main.getBoundingClientRect();
  describe(v, box.left + box.width / 2, box.top + box.height / 2);
}

function drag(event) {
  const before = pointers.get(event.pointerId);
  pointers.set(event.pointerId, event);
  describe(-1);
  const other = [...pointers.values()].find((pointer) => pointer !== event);
  if (!other) return panBy(event.clientX - before.clientX, event.clientY - before.clientY);
  const span = (p) => Math.hypot(p.clientX - other.clientX, p.clientY - other.clientY) || 1;
  zoomBy(span(event) / span(before), inPicture(other.clientX, other.clientY));
}

const KEYS = new Map([
  ["ArrowLeft", () => panBy(60, 0)],
  ["ArrowRight", () => panBy(-60, 0)],
  ["ArrowUp", () => panBy(0, 60)],
  ["ArrowDown", () => panBy(0, -60)],
  ["+", () => zoomBy(1.5)],
  ["-", () => zoomBy(1 / 1.5)],
]);

main.onpointerdown = (event) => {
  main.setPointerCapture(event.pointerId);
  pointers.set(event.pointerId, event);
  hover(event);
};
main.onpointermove = (event) => (pointers.has(event.pointerId) ? drag(event) : hover(event));
main.onpointerup = main.onpointercancel = (event) => pointers.delete(event.pointerId);
main.onwheel = (event) => {
  event.preventDefault();
  describe(-1);
  const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
  zoomBy(Math.exp(-pixels / 400), inPicture(event.clientX, event.clientY));
};
main.onkeydown = (event) => {
  KEYS.get(event.key)?.();
};
byId("search").oninput = search;
byId("search").onkeydown = (event) => {
  if (event.key === "Enter") visitNext();
};
byId("in").onclick = KEYS.get("+");
byId("out").onclick = KEYS.get("-");
byId("fit").onclick = () => {
  describe(-1);
  show({ x: width / 2, y: height / 2, zoom: 1 });
};
addEventListener("resize", () => show());
