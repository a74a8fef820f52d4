// The part of the panel about faces: Euler's formula, the genus, the embeddings and the cycles.

import { $, counted, element, say } from "./dom.js";
import { area } from "./geometry.js";
import { currentScene } from "./paint.js";
import { hue } from "./shapes.js";
import { currentAnalysis, currentFaces, state, update } from "./state.js";
import { cycleText } from "./words.js";

const PAGE = 60;
let listed = PAGE;

/** Euler's formula in words. It is about the graph, so it ignores the drawing's crossings. */
function eulerWords({ planar, crossed, components }) {
  const [n, m] = [state.work.nodes.length, state.work.edges.length];
  if (!planar)
    return ["Euler’s formula V − E + F = 2 holds only for drawings without crossings.", ""];
  const count = m - n + 1 + components;
  const lead = crossed ? "Drawn without crossings, it has" : "The edges leave";
  const parts = components > 1 ? `, for ${components} components` : "";
  return [
    `${lead} ${counted(count, "face")}, counting the outside. Euler’s formula${parts}:`,
    `V − E + F = ${n} − ${m} + ${count} =\u00a0${1 + components}`,
  ];
}

function cycleNote(analysis, faces) {
  if (state.faces === "off" || analysis?.refusal) return "";
  if (!analysis) return "They need the server.";
  if (!faces && state.faces === "drawn")
    return "Two nodes coincide, or two edges overlap: move one.";
  if (!faces) return "A graph that is not planar has no planar embedding.";
  if (!faces.cycles.length) return "Each side of each edge will lie on one.";
  if (faces.genus)
    return "The genus is that of this drawing, not of the graph: the handles that a sphere needs for the edges, in this order around the nodes, not to cross.";
  const genus = "Genus 0 means that the edges, in this order around the nodes, need not cross.";
  if (!faces.regions) return `${genus} Untangle shows such faces.`;
  return analysis.components > 1 ? `${genus} Each component has its own outer cycle.` : genus;
}

function item(faces, face) {
  const cycle = faces.cycles[face];
  const parts = [element("b", {}, `${face}`), element("span", {}, cycleText(cycle))];
  if (faces.regions && area(currentScene().ring(cycle)) <= 1e-9) {
    parts.push(element("em", {}, "outer"));
  } else if (!faces.genus) {
    const ariaLabel = `Make face ${face} the outer face`;
    parts.push(
      element("button", { type: "button", ariaLabel, title: `${ariaLabel} (O)` }, "Make outer"),
    );
    Object.assign(parts.at(-1).dataset, { do: "turnOut", with: face });
  }
  const made = element("li", { className: "face" }, ...parts);
  made.style.setProperty("--hue", hue(face));
  made.onpointerenter = made.onclick = () => update({ pointed: { face } });
  return made;
}

function showList(faces) {
  const cycles = faces?.cycles ?? [];
  const hadFocus = $("face-list").contains(document.activeElement);
  $("face-list").replaceChildren(...cycles.slice(0, listed).map((_, face) => item(faces, face)));
  if (hadFocus) $("face-list").focus();
  $("more-faces").hidden = cycles.length <= listed;
}

export function showFaces() {
  const [analysis, faces] = [currentAnalysis(), currentFaces()];
  for (const mode of $("modes").children) mode.ariaPressed = mode.dataset.with === state.faces;
  if (analysis?.mode !== state.faces && !state.offline) return;
  const known = analysis && !analysis.refusal && state.work.nodes.length > 0;
  const [words, formula] = known ? eulerWords(analysis) : ["", ""];
  say("euler-words", words);
  say("euler", formula);
  $("embeddings").hidden = !(known && analysis.planar && state.work.edges.length);
  const note = analysis?.isChosen ? state.work.chosen?.note : state.work.found?.embedding;
  say("embedding-note", note ?? "Step through the embeddings");
  say(
    "face-count",
    faces ? `${counted(faces.cycles.length, "face cycle")}, genus ${faces.genus}` : "",
  );
  say("face-note", cycleNote(analysis, faces));
  listed = PAGE;
  showList(faces);
}

export function listenToFaces() {
  const list = $("face-list");
  list.onpointerleave = (event) => event.pointerType === "touch" || update({ pointed: null });
  list.addEventListener("focusin", ({ target }) => {
    if (target.dataset.with) update({ pointed: { face: Number(target.dataset.with) } });
  });
  $("more-faces").onclick = () => {
    listed += PAGE;
    showList(currentFaces());
    list.querySelector(`li:nth-child(n + ${listed - PAGE + 1}) button`)?.focus();
  };
}
