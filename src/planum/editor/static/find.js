// Finding a node by its name, or by a value of its data.

import { $, counted, element } from "./dom.js";
import { focusOn } from "./focus.js";
import { extend, groupOf } from "./selection.js";
import { state, update, watch } from "./state.js";
import { nodeText, valueText } from "./texts.js";
import { centreOn } from "./view.js";
import { at } from "./work.js";

const MOST_SHOWN = 8;
let [found, chosen] = [[], 0];

/** The text without case and accents. */
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** The matching nodes, best first: the whole name, its start, a part of it, a part of a value. */
function matches(typed) {
  const wanted = plain(typed);
  const ranked = state.work.nodes.flatMap((item, node) => {
    const [name, { data }] = [nodeText(item), item];
    const own = plain(name);
    const rank = [
      name === typed,
      own === wanted,
      own.startsWith(wanted),
      own.includes(wanted),
    ].indexOf(true);
    if (rank >= 0) return [{ node, rank, text: name }];
    const entry = [["name", JSON.stringify(item.name)], ...Object.entries(data ?? {})].find(
      ([, json]) => plain(valueText(json)).includes(wanted),
    );
    return entry ? [{ node, rank: 4, text: `${name} (${entry[0]}: ${valueText(entry[1])})` }] : [];
  });
  return ranked.sort((a, b) => a.rank - b.rank);
}

function search() {
  const typed = $("find-text").value.trim();
  const all = typed ? matches(typed) : [];
  [found, chosen] = [all.slice(0, MOST_SHOWN), 0];
  const options = found.map(({ text }, i) => {
    const onclick = (event) => pick(i, event.shiftKey);
    return element("li", { id: `found-${i}`, role: "option", onclick }, text);
  });
  $("found").replaceChildren(...options);
  $("find-text").ariaExpanded = found.length > 0;
  $("find-count").textContent = !typed
    ? ""
    : all.length
      ? counted(all.length, "node")
      : "No such node";
  highlight();
}

function highlight() {
  for (const [i, option] of [...$("found").children].entries()) option.ariaSelected = i === chosen;
  $("find-text").setAttribute("aria-activedescendant", found.length ? `found-${chosen}` : "");
  update({ pointed: found.length ? { node: found[chosen].node } : null });
}

function pick(i, adding) {
  const { node } = found[i];
  if (adding) extend(groupOf({ node }));
  else update({ selection: groupOf({ node }) });
  centreOn(at(state.work.nodes[node]));
  focusOn({ node });
}

export function find() {
  $("find").hidden = false;
  $("find-text").focus();
  $("find-text").select();
  search();
}

export function listenToFind() {
  const input = $("find-text");
  watch(["work"], () => $("find").hidden || search());
  input.oninput = search;
  input.onblur = () => {
    $("find").hidden = true;
    update({ pointed: null });
  };
  $("found").onmousedown = (event) => event.preventDefault(); // the field keeps the focus
  input.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing) return;
    if (event.key === "Escape") input.blur();
    else if (event.key === "Enter" && found.length) pick(chosen, event.shiftKey);
    else if (step && found.length) {
      chosen = (chosen + step + found.length) % found.length;
      highlight();
    } else return;
    event.preventDefault();
  };
}
