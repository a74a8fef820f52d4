// What is written at the nodes and the edges. The screen and the exports both take it from here.

export const MOST_NAMES = 500;
const ENTITIES = { __proto__: null, amp: "&", lt: "<", gt: ">", quot: '"', nbsp: " " };

/** A value of the data, which is JSON text, as a person would write it. */
export const valueText = (json) =>
  json.startsWith('"') ? JSON.parse(json) : json.replace(/^\{"\w+": "?(.*?)"?\}$/s, "$1");

/** The plain text of an HTML table or a record label of DOT. */
function unmarked(text, shape) {
  if (/^\s*<table[\s>].*<\/table>\s*$/is.test(text))
    return text.replace(/<[^<>]*>/g, " ").replace(/&(\w+);/g, (all, name) => ENTITIES[name] ?? all);
  if (!/^"m?record"$/i.test(shape)) return text;
  return text.replace(
    /\\([{}|<>])|<[^<>]*>|[{}]|(\|)/g,
    (_, kept, bar) => kept ?? (bar ? " | " : ""),
  );
}

/** The value "label" on one line; undefined if there is none. */
export function labelOf({ data, name = "" }) {
  if (data?.label === undefined) return undefined;
  return unmarked(valueText(data.label), data.shape)
    .replace(/(?:\\[nlr]|\s)+/g, " ")
    .replaceAll("\\N", () => name)
    .trim();
}

export const nodeText = (node) => labelOf(node) ?? node.name;

/** A weight as text. Only a long fraction is rounded. */
export function weightText(weight) {
  if (Number.isInteger(weight) || `${weight}`.length <= 10) return `${weight}`;
  return `${Number(Math.abs(weight) < 1000 ? weight.toPrecision(5) : weight.toFixed(2))}`;
}

export function edgeText(edge) {
  const [label, weight] = [labelOf(edge), edge.weight === undefined ? "" : weightText(edge.weight)];
  return label && weight && label !== weight ? `${label} (${weight})` : label || weight;
}

/** The names and edge texts for the server; none if there are too many, as on the screen. */
export function textsOf({ nodes, edges }) {
  const edgeTexts = edges.map(edgeText);
  const count = edgeTexts.filter(Boolean).length;
  return {
    names: nodes.length <= MOST_NAMES ? nodes.map(nodeText) : undefined,
    edgeTexts: count && count <= MOST_NAMES ? edgeTexts : undefined,
  };
}
