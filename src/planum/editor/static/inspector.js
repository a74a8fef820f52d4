// The data of the selected node or edge, to read and to change.

import { $, element } from "./dom.js";
import { only, target } from "./selection.js";
import { commit, state, update, watch } from "./state.js";
import { describe, valueText } from "./words.js";
import { setData } from "./work.js";

const LITERAL = /^(-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d{1,2})?|true|false)$/;
let asked = false; // whether it is wanted even for something without data
let typing = false; // the fields stay while one of them reports a change, so that Tab finds the next

function subject() {
  const { node, edge } = only();
  if (node !== undefined) return ["nodes", node];
  return edge === undefined ? null : ["edges", edge];
}

/** Text stays text. Otherwise what looks like a number, true or false is one. */
function encoded(text, old) {
  if (!text) return undefined;
  return LITERAL.test(text) && !old?.startsWith('"') ? text : JSON.stringify(text);
}

function row([kind, id], column, json) {
  const { shape } = state.work;
  const input = element("input", { value: valueText(json), readOnly: /^[[{]/.test(json) });
  input.title = input.value;
  input.onchange = () => {
    if (state.work.shape !== shape) return;
    typing = true;
    commit(setData(state.work, kind, id, column, encoded(input.value, json)));
    typing = false;
  };
  return element("label", {}, element("span", { title: column }, column), input);
}

function show() {
  const chosen = subject();
  const entries = Object.entries((chosen && state.work[chosen[0]][chosen[1]].data) ?? {});
  $("inspector").hidden = !chosen || !(asked || entries.length);
  if ($("inspector").hidden) return;
  $("inspected").textContent = describe(state.selection);
  if (!typing) $("values").replaceChildren(...entries.map((entry) => row(chosen, ...entry)));
}

export function inspect() {
  update({ selection: target() });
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
  $("new-value").onsubmit = (event) => {
    event.preventDefault();
    const [column, text] = [$("new-column").value.trim(), $("new-text").value];
    commit(setData(state.work, ...subject(), column, encoded(text)));
    event.target.reset();
    $("new-column").focus();
  };
}
