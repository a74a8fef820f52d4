// Saving and exporting.

import { documentOf } from "./document.js";
import { element, finishTyping, notify } from "./dom.js";
import { ask, Unreachable } from "./server.js";
import { currentFaces, currentOverlay, state, update } from "./state.js";
import { textsOf } from "./texts.js";

const SLOW_MS = 500;
const HUNG_MS = 6000;
const LARGEST_PNG_SIDE = 8000;
let saving = Promise.resolve();

export function deliver(content, extension) {
  const stem = (state.work.name ?? state.file?.name ?? "graph").replace(/\.\w+(\.gz)?$/, "");
  const href = URL.createObjectURL(new Blob([content]));
  const link = element("a", { href, download: `${stem}.${extension}` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  return link.download;
}

/** Download the JSON, and return the words for that. */
const delivered = ({ text, notes = [] }) => [`${deliver(text, "json")}.`, ...notes].join(" ");

/** Return the document from the server, or else made here if that is down or refuses. */
const documentFor = (work) => ask("document", { work }).catch(() => documentOf(work));

/**
 * Wait for `attempt(isLate)`, and say so if that takes long. If the server seems to hang, the work
 * is downloaded without it.
 */
async function watched(work, attempt) {
  let isLate = false;
  const timers = [
    setTimeout(() => notify("Saving: waiting for the server…", false, { lasting: true }), SLOW_MS),
    setTimeout(() => {
      isLate = true;
      const words = "Not saved yet: the server does not answer. Your work was downloaded as";
      notify(`${words} ${delivered(documentOf(work))}`, true, { lasting: true });
    }, HUNG_MS),
  ];
  await attempt(() => isLate).finally(() => timers.forEach(clearTimeout));
}

function downloadOf(work, more = "") {
  return watched(work, async (isLate) => {
    const made = await documentFor(work);
    notify(isLate() ? "" : `Downloaded ${delivered(made)}${more}`);
  });
}

export function download() {
  finishTyping();
  return downloadOf(state.work);
}

/** Save the work. Saves run one at a time, so that an earlier one cannot overwrite a later. */
export async function save() {
  finishTyping();
  const { work, file } = state;
  if (file?.writable && !work.name) {
    return watched(work, (isLate) => {
      saving = saving.catch(() => {}).then(() => saveNow(work, isLate));
      return saving;
    });
  }
  await downloadOf(work, file ? ` ${file.name} stays as it is.` : "");
  update({ savedId: work.id });
}

async function saveNow(work, isLate) {
  try {
    const { version, notes } = await ask("save", { work, version: state.version });
    update({ version, savedId: work.id });
    notify([`Saved ${state.file.name}.`, ...notes].join(" "));
  } catch (error) {
    const cause = error instanceof Unreachable ? "the server does not answer" : error.message;
    const made = await documentFor(work);
    const copy = isLate() ? "earlier." : `instead, as ${delivered(made)}`;
    notify(`Not saved: ${cause}. Your work was downloaded ${copy}`, true);
  }
}

export async function exportPicture(format) {
  const { tree, removed, colors, curves } = currentOverlay() ?? {};
  const faces = Boolean(currentFaces()) && !(tree || removed || colors);
  const shown = { tree, removed, colors, faces, dual: Boolean(curves), ...textsOf(state.work) };
  const request = { work: state.work, shown, format: format === "png" ? "svg" : format };
  const { text, notes } = await ask("export", request);
  const name = deliver(format === "png" ? await rasterised(text) : text, format);
  notify([`Downloaded ${name}.`, ...notes].join(" "));
}

/** Render SVG to PNG in the browser, so that the editor does not need Matplotlib. */
async function rasterised(svg) {
  const src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  const image = element("img", { src });
  await image.decode().finally(() => URL.revokeObjectURL(src));
  const scale = Math.min(3, LARGEST_PNG_SIDE / Math.max(image.width, image.height));
  const canvas = element("canvas", { width: scale * image.width, height: scale * image.height });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve, "image/png"));
}
