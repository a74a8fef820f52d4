// The genus of the graph, with its picture on that surface.

import { $, notify } from "./dom.js";
import { deliver } from "./files.js";
import { state } from "./state.js";
import { askAtLength } from "./tasks.js";
import { textsOf } from "./texts.js";

export async function showGenus() {
  const { work } = state;
  const answer = await askAtLength("task", "Genus", "genus", { work, names: textsOf(work).names });
  if (state.work.edges !== work.edges) {
    return notify("You edited the graph in the meantime, so its genus was set aside.");
  }
  const { title, note, pictures } = answer;
  if (!pictures.length) return notify(`${title}. ${note}`);
  const [image, tiled] = [$("genus-picture"), $("genus-tiled")];
  const chosen = () => pictures[tiled.checked ? 1 : 0];
  $("genus-title").textContent = title;
  $("genus-note").textContent = note;
  tiled.checked = false;
  tiled.parentElement.hidden = pictures.length < 2;
  tiled.onchange = () => {
    URL.revokeObjectURL(image.src);
    image.src = URL.createObjectURL(new Blob([chosen()], { type: "image/svg+xml" }));
  };
  tiled.onchange();
  $("genus-download").onclick = () => deliver(chosen(), "genus.svg");
  $("genus").showModal();
}
