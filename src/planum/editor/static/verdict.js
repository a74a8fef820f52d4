// Two verdicts, kept apart: whether the graph is planar, and whether this drawing has crossings.

import { $, button, counted, element, say } from "./dom.js";
import { currentAnalysis, state } from "./state.js";
import { nameOf } from "./words.js";

function graphWords(analysis) {
  if (!analysis) return ["", "No verdict", "It needs the server."];
  if (analysis.refusal) return ["", "No verdict", analysis.refusal];
  if (!state.work.nodes.length) return ["", "Empty page", "The verdict follows every edit."];
  if (analysis.planar) return ["planar", "Planar", "It can be drawn without crossings."];
  const where = analysis.kuratowski.kind === "K5" ? "K5 on" : "K3,3 between";
  return ["nonplanar", "Not planar", `Every drawing has crossings: the red paths form a ${where}`];
}

function crossingsText({ crossed, crossings, touching }) {
  if (!crossed) return "No crossings";
  if (crossings === null) return "Over 1,000 crossings";
  const proper = crossings - touching;
  const parts = [proper && counted(proper, "crossing"), touching && counted(touching, "overlap")];
  return parts.filter(Boolean).join(", ");
}

/** The next step: its words, and the command of its button. */
function advice({ planar, crossed, crossings, touching, marks }) {
  if (!crossed) return [state.work.edges.length ? "That shows that the graph is planar." : ""];
  const overlap = touching ? "An overlap is a node on an edge or on another node. " : "";
  const ringed = marks?.length
    ? `${crossings > 1 ? "They are" : "It is"} ringed. `
    : "Too many to ring. ";
  if (planar) return [`${overlap || ringed}Untangle draws the same graph with none.`, "untangle"];
  const { found } = state.work;
  if (found?.count === crossings)
    return [`${found.note} To make it planar, see Edges to remove.`, "removed"];
  return [`${overlap || ringed}Fewest crossings looks for a drawing with fewer.`, "uncross"];
}

export function showVerdict() {
  const [analysis, { nodes, edges }] = [currentAnalysis(), state.work];
  const counts = [counted(nodes.length, "node"), counted(edges.length, "edge")];
  if (analysis?.components > 1) counts.push(counted(analysis.components, "component"));
  say("counts", counts.join(", "));
  $("verdict").ariaBusy = $("drawing").ariaBusy = !analysis && !state.offline;
  if (!analysis && !state.offline) return;
  const [verdict, headline, reason] = graphWords(analysis);
  $("verdict").dataset.verdict = verdict;
  say("headline", headline);
  say("reason", reason);
  const sides = (analysis?.kuratowski?.sides ?? []).flatMap((side, i) =>
    side.map((v) => element("span", { className: `side-${i}` }, nameOf(v))),
  );
  if (sides.map((side) => side.outerHTML).join("") !== $("sides").innerHTML)
    $("sides").replaceChildren(...sides);

  const [words, next] = verdict ? advice(analysis) : [""];
  $("drawing").dataset.verdict = verdict && (analysis.crossed ? "crossed" : "plane");
  say("crossings", verdict ? crossingsText(analysis) : nodes.length ? "No verdict" : "Nothing yet");
  say("advice", words);
  const steps = {
    untangle: button("untangle"),
    uncross: button("uncross"),
    removed: button("overlay", "removed"),
  };
  for (const [name, each] of Object.entries(steps))
    each.classList.toggle("solid", name === next && state.overlay !== name);
}
