// Copy, cut and paste. Other programs get an edge list, and this page the whole drawing.

import { $, counted, notify } from "./dom.js";
import { distance } from "./geometry.js";
import { tellOfEdit } from "./notices.js";
import { centreOf, edgeList, pieceOf, placed, withCopy, withList } from "./pieces.js";
import { hoveredPlace } from "./pointer.js";
import { read } from "./reading.js";
import { group, target } from "./selection.js";
import { commit, state } from "./state.js";
import { fitted, inView } from "./view.js";
import { at, newWork, without } from "./work.js";

const TYPE = "application/x-planum-piece";
const STEP = [36, -22]; // pixels from a copy to what it would cover
let copied = null; // some clipboards hand back only the plain text

const sizeOf = (nodes, edges) => `${counted(nodes, "node")} and ${counted(edges, "edge")}`;

/** Return a note if arrows are lost, since a graph is directed or not as a whole. */
function directionNotes({ directed, edges }) {
  return directed && edges.length && !state.work.directed
    ? ["This graph is undirected, so the arrows are left out."]
    : [];
}

/** Insert a piece at its size on the screen, and select it so that it can be dragged away. */
function insert(piece, scale, centre) {
  const { work, view } = state;
  let copy = placed(piece, scale / view.scale, centre);
  const covers = (node) => distance(at(node), at(copy.nodes[0])) * view.scale < 10;
  while (work.nodes.some(covers))
    copy = placed(
      copy,
      1,
      centreOf(copy).map((value, i) => value + STEP[i] / view.scale),
    );
  const selection = group(copy.nodes.map((_, v) => work.nodes.length + v));
  commit(withCopy(work, copy), { selection });
  const added = `Added a copy of ${sizeOf(copy.nodes.length, copy.edges.length)}.`;
  tellOfEdit([added, ...directionNotes(piece)].join("\n"));
}

export function duplicate() {
  const piece = target() && pieceOf(state.work, target());
  if (piece) insert(piece, state.view.scale, centreOf(piece));
}

export function copy(clipboard) {
  const piece = pieceOf(state.work, target());
  copied = { text: edgeList(piece), json: JSON.stringify({ ...piece, scale: state.view.scale }) };
  clipboard.setData("text/plain", copied.text);
  clipboard.setData(TYPE, copied.json);
  notify(`Copied ${sizeOf(piece.nodes.length, piece.edges.length)}.`);
}

export function cut(clipboard) {
  copy(clipboard);
  commit(without(state.work, target()));
}

export function paste(clipboard) {
  const text = clipboard.getData("text/plain");
  const isOurs = text.replaceAll("\r\n", "\n") === copied?.text;
  const json = clipboard.getData(TYPE) || (isOurs && copied.json);
  if (!json) return addList(text);
  const piece = JSON.parse(json);
  const home = inView(centreOf(piece)) ? centreOf(piece) : [state.view.x, state.view.y];
  insert(piece, piece.scale, hoveredPlace() ?? home);
}

/** Add the graph in a text of any format that planum reads. */
export async function addList(text) {
  if (!text.trim()) throw new Error("There is no text to paste.");
  const query = { name: "the pasted text", pasted: 1 };
  const { work: list, notes } = await read("Pasting", query, new Blob([text]));
  const { work, view } = state;
  const { work: next, changed } = work.nodes.length
    ? withList(work, list, 110 / view.scale)
    : { work: newWork({ ...list, name: work.name }), changed: [0, 0] };
  const [nodes, edges] = ["nodes", "edges"].map((kind) => next[kind].length - work[kind].length);
  const [had, isEdit] = [list.edges.length - edges, nodes + edges + changed[0] + changed[1] > 0];
  if (isEdit) commit(next, nodes ? { view: fitted(next) } : {});
  const lines = [
    `Added ${sizeOf(nodes, edges)}.`,
    had && `The graph had ${had.toLocaleString("en")} of the edges already.`,
    changed[0] && `${counted(changed[0], "node")} took the pasted data.`,
    changed[1] && `${counted(changed[1], "edge")} took the pasted weight or data.`,
    ...directionNotes(list),
    ...notes,
  ];
  (isEdit ? tellOfEdit : notify)(lines.filter(Boolean).join("\n"));
}

/** Add the typed list. After an error the dialog stays open, so that the text can be corrected. */
export async function addTypedList() {
  $("list-problem").textContent = "";
  $("list").close();
  try {
    await addList($("list-text").value);
    $("list-text").value = "";
  } catch (error) {
    if (error.name === "AbortError") return;
    $("list-problem").textContent = error.message;
    $("list").showModal();
  }
}
