// Saving and exporting.

import { documentText } from "./document.js";
import { element, notify } from "./dom.js";
import { ask, Unreachable } from "./server.js";
import { currentFaces, currentOverlay, state, update } from "./state.js";

const LARGEST_PNG_SIDE = 8000;
let saving = Promise.resolve();

function deliver(content, extension) {
  const stem = (state.work.name ?? state.file?.name ?? "graph").replace(/\.\w+(\.gz)?$/, "");
  const href = URL.createObjectURL(new Blob([content]));
  const link = element("a", { href, download: `${stem}.${extension}` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  return link.download;
}

/** Works without the server too, and for work that the server refuses. */
export async function download(work = state.work) {
  const { text } = await ask("document", { work }).catch(() => ({ text: documentText(work) }));
  return deliver(text, "json");
}

/** One at a time, so that an earlier save cannot land on a later one. */
export function save() {
  const { work } = state;
  saving = saving.catch(() => {}).then(() => saveNow(work));
  return saving;
}

async function saveNow(work) {
  if (!state.file?.writable || work.name) {
    const spared = state.file ? ` ${state.file.name} stays as it is.` : "";
    notify(`Downloaded ${await download(work)}.${spared}`);
    update({ savedId: work.id });
    return;
  }
  try {
    const { version } = await ask("save", { work, version: state.version });
    update({ version, savedId: work.id });
    notify(`Saved ${state.file.name}.`);
  } catch (error) {
    const cause = error instanceof Unreachable ? "the server does not answer" : error.message;
    notify(
      `Not saved: ${cause}. Your work was downloaded as ${await download(work)} instead.`,
      true,
    );
  }
}

export async function exportPicture(format) {
  const { tree, removed, colors, curves } = currentOverlay() ?? {};
  const faces = Boolean(currentFaces()) && !(tree || removed || colors);
  const shown = { tree, removed, colors, faces, dual: Boolean(curves) };
  const request = { work: state.work, shown, format: format === "png" ? "svg" : format };
  const { text, notes } = await ask("export", request);
  const name = deliver(format === "png" ? await rasterised(text) : text, format);
  notify([`Downloaded ${name}.`, ...notes].join(" "));
}

/** The browser does this, so that the editor does not need Matplotlib. */
async function rasterised(svg) {
  const src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  const image = element("img", { src });
  await image.decode().finally(() => URL.revokeObjectURL(src));
  const scale = Math.min(3, LARGEST_PNG_SIDE / Math.max(image.width, image.height));
  const canvas = element("canvas", { width: scale * image.width, height: scale * image.height });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve, "image/png"));
}
