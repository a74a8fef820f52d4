// Keyboard shortcuts, the clipboard's among them: each key names a command and its values.

import { run } from "./commands.js";
import { target } from "./selection.js";
import { asPartOf } from "./state.js";

const PLAIN = {
  n: ["addNode"],
  l: ["loop"],
  p: ["parallel"],
  j: ["join"],
  w: ["weigh"],
  i: ["inspect"],
  b: ["boxing"],
  v: ["list"],
  "/": ["find"],
  enter: ["rename"],
  f2: ["rename"],
  delete: ["delete"],
  backspace: ["delete"],
  escape: ["escape"],
  arrowleft: ["arrow", -1, 0],
  arrowright: ["arrow", 1, 0],
  arrowup: ["arrow", 0, 1],
  arrowdown: ["arrow", 0, -1],
  f: ["fit"],
  "+": ["zoomIn"],
  "=": ["zoomIn"],
  "-": ["zoomOut"],
  u: ["untangle"],
  x: ["uncross"],
  g: ["arrange", "orthogonal"],
  y: ["arrange", "layered"],
  o: ["turnOut"],
  ",": ["previousEmbedding"],
  ".": ["nextEmbedding"],
  h: ["genus"],
  t: ["triangulate"],
  d: ["overlay", "dual"],
  c: ["overlay", "colors"],
  r: ["overlay", "removed"],
  s: ["overlay", "trees"],
  "[": ["previousTree"],
  "]": ["nextTree"],
  0: ["faces", "off"],
  1: ["faces", "drawn"],
  2: ["faces", "embedding"],
  e: ["examples"],
  "?": ["help"],
};
const WITH_CONTROL = {
  z: ["undo"],
  y: ["redo"],
  s: ["save"],
  o: ["open"],
  a: ["selectAll"],
  d: ["duplicate"],
  f: ["find"],
};

function commandOf(event) {
  const key = event.key.toLowerCase();
  if (event.getModifierState("AltGraph")) return PLAIN[key]; // how many keyboards type [ and ]
  if (event.altKey || (key === "enter" && event.target.closest("button"))) return undefined;
  if (!event.ctrlKey && !event.metaKey) return PLAIN[key];
  return WITH_CONTROL[key === "z" && event.shiftKey ? "y" : key];
}

const isTyping = () => Boolean(document.activeElement?.closest("input, textarea"));
const isCovered = () => Boolean(document.querySelector("dialog[open], :popover-open"));

export function listenToKeys() {
  let press = {}; // a key that is held makes one step to undo
  addEventListener("keydown", (event) => {
    if (!event.repeat) press = {};
    const command = commandOf(event);
    if (!command || isCovered()) return;
    if (event.target.closest("input")) {
      if (command[0] !== "save" && command[0] !== "escape") return;
      if (event.defaultPrevented) return;
      event.target.blur(); // what was typed counts
      if (command[0] === "escape") return;
    }
    event.preventDefault();
    asPartOf(press, () => run(...command));
  });
  for (const type of ["copy", "cut", "paste"]) {
    const isOurs = () =>
      !isTyping() && !isCovered() && (type === "paste" || (target() && !`${getSelection()}`));
    // Without this, Safari offers no copying while no text is selected.
    addEventListener(`before${type}`, (event) => isOurs() && event.preventDefault());
    addEventListener(type, (event) => {
      if (!isOurs()) return;
      event.preventDefault();
      run(type, event.clipboardData);
    });
  }
}
