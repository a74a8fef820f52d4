// Keeps the verdict, the faces and the overlay in step with the work.

import { isLarge } from "./scene.js";
import { ask, Unreachable } from "./server.js";
import { currentOverlay, state, update, watch } from "./state.js";
import { askAtLength } from "./tasks.js";

/**
 * A function that sends a question about the present work, and puts the answer in `field` unless a
 * later one is there already. With `most` questions open, the next waits for one of them.
 */
function follower(send, field, most, describe) {
  let [asked, answered, open, waiting] = [0, 0, 0, false];
  return async function follow() {
    waiting = open >= (state.held ? 1 : most);
    const description = waiting ? null : describe();
    if (!description) return;
    const [turn, { work }, [request, tags]] = [++asked, state, description];
    open++;
    const answer = await send({ work, ...request }).catch((error) =>
      error instanceof Unreachable || error.name === "AbortError"
        ? null
        : { refusal: error.message },
    );
    open--;
    if (answer && turn > answered) {
      answered = turn;
      update({ [field]: { ...answer, ...tags, work } });
    }
    if (waiting) follow();
  };
}

const analyse = follower(
  (request) => ask("analyse", request),
  "analysis",
  3,
  () => {
    if (state.held && isLarge(state.work)) return null;
    return [{ faces: state.faces }, { mode: state.faces }];
  },
);

const SEARCHES = {
  dual: "The dual",
  colors: "Four colours",
  removed: "Edges to remove",
  trees: "Spanning trees",
};
const search = (request) => askAtLength("search", SEARCHES[request.overlay], "overlay", request);

const overlay = follower(search, "overlayAnswer", 1, () => {
  const { overlay: kind, treeIndex: index } = state;
  // The dual is drawn to fit the coordinates. The other overlays outlast a move.
  const moved = kind === "dual" && currentOverlay()?.work !== state.work;
  const known = !moved && currentOverlay();
  if (!kind || (known && (known.index ?? index) === index)) return null;
  return state.held && isLarge(state.work) ? null : [{ overlay: kind, index }, { kind }];
});

export function follow() {
  watch(["work", "faces", "held"], analyse);
  watch(["work", "overlay", "treeIndex", "held"], (before) => {
    if (before.overlay !== state.overlay || before.work.shape !== state.work.shape)
      state.search?.cancel();
    overlay();
  });
  watch(["offline"], () => {
    if (state.offline) return;
    analyse();
    overlay();
  });
  analyse();
  overlay();
}
