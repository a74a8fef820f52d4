// The data of the selected node or edge, to read and to change.

import { $, element, guarded } from "./dom.js";
import { setWeight } from "./editing.js";
import { only, target } from "./selection.js";
import { asPartOf, commit, currentOverlay, state, update, watch } from "./state.js";
import { valueText } from "./texts.js";
import { describe, nameOf } from "./words.js";
import { setData } from "./work.js";

const LITERAL = /^(-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d{1,2})?|true|false)$/;
let asked = false; // whether it is wanted even for something without data
let typing = false; // the fields stay while one of them reports a change, so that Tab finds the next

function subject() {
  const { node, edge } = only();
  if (node !== undefined) return ["nodes", node];
  return edge === undefined ? null : ["edges", edge];
}

/** Return typed text as JSON. A string stays one; otherwise numbers and booleans are parsed. */
function encoded(text, old) {
  if (!text) return undefined;
  return LITERAL.test(text) && !old?.startsWith('"') ? text : JSON.stringify(text);
}

const isWeight = (kind, column) => kind === "edges" && column === state.work.weighs;

function set([kind, id], column, text, old) {
  if (isWeight(kind, column)) setWeight(state.selection, text);
  else commit(setData(state.work, kind, id, column, encoded(text, old)));
}

/** A field for one value. Each keystroke is applied at once, and all are one step to undo. */
function row(chosen, column, json) {
  const [selection, typed] = [state.selection, {}];
  const input = element("input", { value: valueText(json), readOnly: /^[[{]/.test(json) });
  input.title = input.value;
  const take = () => {
    if (state.selection !== selection) return;
    typing = true;
    try {
      asPartOf(typed, () => set(chosen, column, input.value, json));
    } finally {
      typing = false;
    }
  };
  input.onchange = guarded(take);
  input.oninput = () => {
    // Half a number is no mistake yet.
    if (!isWeight(chosen[0], column) || LITERAL.test(input.value)) take();
  };
  return element("label", {}, element("span", { title: column }, column), input);
}

function show() {
  const chosen = subject();
  const entries = Object.entries((chosen && state.work[chosen[0]][chosen[1]].data) ?? {});
  // Unless it was asked for, it must not cover the list in which the edge was chosen.
  const isListed = chosen?.[0] === "edges" && currentOverlay()?.removed?.includes(chosen[1]);
  $("inspector").hidden = !chosen || !(asked || (entries.length && !isListed));
  if ($("inspector").hidden) return;
  const own = chosen[0] === "nodes" && state.work.nodes[chosen[1]].name;
  const alias = own && own !== nameOf(chosen[1]) ? ` (${own})` : "";
  $("inspected").textContent = describe(state.selection) + alias;
  if (!typing) $("values").replaceChildren(...entries.map((entry) => row(chosen, ...entry)));
}

export function inspect() {
  update({ selection: target(), joining: false });
  asked = true;
  show();
  $("inspector").querySelector("input").focus();
}

export function startInspector() {
  watch(["selection"], () => {
    asked = false;
    show();
  });
  watch(["work"], () => state.held || show());
  addEventListener("finishtyping", () => {
    if (subject() && $("new-value").matches(":valid")) $("new-value").requestSubmit();
  });
  $("new-value").onsubmit = guarded((event) => {
    event.preventDefault();
    const [column, text] = [$("new-column").value.trim(), $("new-text").value];
    set(subject(), column, text);
    event.target.reset();
    $("new-column").focus();
  });
}
