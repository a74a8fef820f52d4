// The commands whose answer is a whole new work: another graph, or another drawing of this one.

import { notify } from "./dom.js";
import { tellOfEdit } from "./notices.js";
import { read } from "./reading.js";
import { commit, currentFaces, state, update, watch } from "./state.js";
import { askAtLength } from "./tasks.js";
import { textsOf } from "./texts.js";
import { fitted } from "./view.js";
import { newWork } from "./work.js";

let redrawn = null; // the work for which a new drawing has been requested

watch(["work"], () => {
  if (!redrawn || redrawn === state.work) return;
  state.task?.cancel();
  notify("You edited the graph in the meantime, so the new drawing was set aside.");
});

/** Replace the work. It keeps an opened file's `name`, or Save would write to the wrong file. */
function replace(work, fields, changes = {}) {
  const next = newWork({ ...work, name: state.work.name, ...fields });
  commit(next, { view: fitted(next), ...changes });
}

/** What the server does not send back with a new drawing. */
function inherited({ findings, intact, weighs, chosen, step }) {
  return { findings, intact: intact === "drawing" ? "none" : intact, weighs, chosen, step };
}

/** The embedding keeps its number, unless the user has dragged the drawing into another. */
function numbered({ work, isSame }) {
  const { chosen, step } = state.work;
  return isSame ? { chosen: { ...work.chosen, note: chosen.note }, step } : { step: undefined };
}

/** Request a new drawing. `noted(answer)` gives the fields that it gets. */
async function redraw(label, question, request, noted, changes = {}) {
  const { work, faces } = state;
  const asking = askAtLength("task", label, question, {
    work,
    faces,
    ...textsOf(work),
    ...request,
  });
  const { job } = state.task;
  redrawn = work;
  const answer = await asking.finally(() => {
    if (!state.task || state.task.job === job) redrawn = null;
  });
  notify((answer.notes ?? []).join("\n"));
  if (answer.work) replace({ ...inherited(work), ...answer.work }, noted(answer), changes);
  return answer;
}

/** Request another graph. An edit in the meantime does not cancel that: Undo restores it. */
function fetchGraph(label, question, body) {
  redrawn = null;
  return askAtLength("task", label, question, body);
}

/** The style of the last layout, if it can follow an embedding. */
function planeStyle() {
  const { style } = state.work;
  return !style || style === "spring" || style === "layered" ? "auto" : style;
}

export const arrange = (style) =>
  redraw("New layout", "arrange", { style }, (answer) => ({ style, ...numbered(answer) }));

export async function triangulate() {
  const noted = () => ({ chosen: undefined, step: undefined, intact: "none" });
  const { work, notes } = await redraw("Triangulating", "triangulate", {}, noted);
  if (work) tellOfEdit(notes.join("\n"));
}

export async function uncross() {
  const noted = ({ count, least, note }) => ({ found: { count, least, note } });
  const answer = await redraw("Fewest crossings", "uncross", {}, noted);
  if (!answer.work) update({ work: { ...state.work, ...noted(answer) } });
}

export function stepEmbedding(by) {
  const [style, step] = [planeStyle(), state.work.step];
  const index = step === undefined ? Math.min(by, 0) : step + by;
  const noted = ({ work, index, note }) => ({
    style,
    step: index,
    chosen: { ...work.chosen, note },
  });
  return redraw("Another embedding", "embedding", { style, index }, noted, asDrawn());
}

export function turnOut(face = state.pointed?.face) {
  const outer = currentFaces()?.cycles[face]?.[0];
  if (outer === undefined) throw new Error("Point at the face that is to go outside.");
  const style = planeStyle();
  const noted = (answer) => ({ style, ...numbered(answer) });
  return redraw("Another outer face", "arrange", { style, outer }, noted, asDrawn());
}

/** The new drawing is the embedding to look at. */
const asDrawn = () => (state.faces === "embedding" ? { faces: "drawn" } : {});

/** Another graph does not keep the name of an opened file, but it still needs one. */
const renamed = (name) => (state.work.name ? { name } : {});

export function clear() {
  state.task?.cancel();
  redrawn = null;
  replace({}, renamed("Untitled"));
}

export async function example(name, sizes) {
  const { work } = await fetchGraph(name, "example", { name, sizes });
  notify("");
  replace(work, renamed(name));
}

/** Open a file. It keeps its own name, so Save leaves the command line's file alone. */
export async function openFile(file, mostBytes) {
  const { name, size } = file;
  if (size > mostBytes) throw new Error(`${name} is over the limit of ${mostBytes >> 20} MiB.`);
  const bytes = file.arrayBuffer().then((buffer) => new Blob([buffer]));
  redrawn = null;
  const { work, notes } = await read(`Opening ${name}`, { name }, bytes);
  notify(notes.join("\n"));
  replace(work, { name });
  update({ savedId: state.work.id });
}
