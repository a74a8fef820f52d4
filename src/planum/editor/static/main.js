// Starting up: choose the work to show, and connect the parts.

import { run } from "./commands.js";
import { $, complain, element, notify } from "./dom.js";
import { keepDraft, preference, storedDraft } from "./draft.js";
import { listenToFind } from "./find.js";
import { keepFocusable } from "./focus.js";
import { follow } from "./follow.js";
import { startInspector } from "./inspector.js";
import { listenToKeys } from "./keys.js";
import { startPainting } from "./paint.js";
import { startPanel } from "./panel.js";
import { listenToPointer } from "./pointer.js";
import { ask, keepInTouch } from "./server.js";
import { update } from "./state.js";
import { showProgress } from "./tasks.js";
import { fitted } from "./view.js";
import { newWork } from "./work.js";

/** Restore the draft, unless the file has changed since. */
async function resume(file) {
  update({ file: file && { name: file.name, id: file.id, writable: file.writable } });
  const [draft, version] = [await storedDraft(), file?.version ?? null];
  const unsaved = draft && draft.work.id !== draft.savedId;
  if (draft && (draft.version === version || file?.problem)) {
    update(draft);
    if (unsaved) notify("Your unsaved work is back.");
  } else {
    const work = newWork(file?.work);
    update({
      work,
      version,
      savedId: work.id,
      view: fitted(work),
      past: unsaved ? [draft.work] : [],
    });
    const changed = unsaved
      ? [`${file?.name} has changed. Undo brings back your unsaved work.`]
      : [];
    notify([...changed, ...(file?.notes ?? [])].join("\n"));
  }
  if (file?.problem) notify(file.problem, true);
}

function buildMenu({ examples, generators }) {
  for (const name of examples) {
    const onclick = () => run("example", name, []);
    $("example-list").append(element("button", { className: "outlined", onclick }, name));
  }
  $("family").append(...Object.keys(generators).map((name) => element("option", {}, name)));
  $("family").onchange = () => {
    const fields = Object.entries(generators[$("family").value]).map(([name, value]) => {
      const input = element("input", { type: "number", min: 0, required: true, value });
      return element("label", {}, name[0].toUpperCase() + name.slice(1), input);
    });
    $("sizes").replaceChildren(...fields);
  };
  $("family").onchange();
  $("generator").onsubmit = (event) => {
    event.preventDefault();
    const sizes = [...$("sizes").querySelectorAll("input")].map((input) => input.valueAsNumber);
    run("example", $("family").value, sizes);
  };
}

function listenToButtons() {
  $("list-text").onkeydown = ({ key, ctrlKey, metaKey }) => {
    if (key === "Enter" && (ctrlKey || metaKey)) run("addTypedList");
  };
  addEventListener("click", ({ target, detail }) => {
    const pressed = target.closest("[data-do]");
    if (!pressed) return;
    if (detail) pressed.blur(); // after a mouse click, Enter belongs to the selected node
    pressed.closest("[popover]")?.hidePopover();
    run(pressed.dataset.do, pressed.dataset.with);
  });
}

function listenForFiles(mostBytes) {
  $("picker").onchange = ({ target }) => {
    if (target.files.length) run("openFile", target.files[0], mostBytes);
    target.value = "";
  };
  for (const type of ["dragover", "dragleave", "drop"]) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      const { files } = event.dataTransfer;
      if (files.length > 1) notify("Drop one file at a time.", true);
      else if (type === "drop") run("openFile", files[0], mostBytes);
    });
  }
}

document.documentElement.dataset.theme = preference("theme") ?? "";
try {
  const { file, menu, mostBytes, rules } = await ask("start");
  update({ rules });
  await resume(file);
  buildMenu(menu);
  listenForFiles(mostBytes);
  keepDraft();
} catch (error) {
  complain(error);
}
startPanel();
startInspector();
showProgress();
keepFocusable();
listenToFind();
startPainting();
follow();
listenToPointer();
listenToButtons();
listenToKeys();
keepInTouch();
