// Notices about an edit, with an Undo button.

import { $, notify } from "./dom.js";
import { state, watch } from "./state.js";

let told = null; // the work that the notice would undo

watch(["work"], () => {
  if (told && told !== state.work && $("notice").querySelector("button")) notify("");
});

/** Show a notice about the edit that has just been made. */
export function tellOfEdit(text) {
  told = state.work;
  notify(text, false, { undo: () => document.querySelector('[data-do="undo"]').click() });
}
