// Reading a file or pasted text, and asking the user how, if the server finds it ambiguous.

import { $, countBusy, element } from "./dom.js";
import { ask } from "./server.js";
import { askAtLength } from "./tasks.js";

const SHOWN_BYTES = 2000;
const SHOWN_LINES = 6;
const COLUMNS = ["source", "target", "weight"];

const fields = () => $("reading-form").elements;
const sentence = (text) => text.replace(/^[a-z]/, (letter) => letter.toUpperCase());
const address = (question, query, settings) =>
  `${question}?${new URLSearchParams({ ...query, settings: JSON.stringify(settings) })}`;

/** The server's `work` and `notes`. If the user gives up, it throws an AbortError. */
export async function read(label, query, body) {
  const first = await askAtLength("task", label, address("open", { ...query, ask: 1 }, {}), body);
  if (first.work) return first;
  const settings = await askUser(query, await body);
  return askAtLength("task", label, address("open", query, settings), body);
}

/** The settings in the fields, laid over the others that an answer has set. */
function settingsIn(others) {
  const text = (name) => fields()[name].value.trim();
  // An end that is left open stays the one that was guessed.
  const typed = COLUMNS.map((name, i) => text(name) || (i < 2 ? fields()[name].placeholder : ""));
  const columns = typed.map((name) => (/^\d+$/.test(name) ? Number(name) : name));
  const settings = {
    header: { yes: true, no: false }[text("header")],
    decimal: text("decimal"),
    delimiter: fields().delimiter.value,
    skip: Number(text("skip")) || "",
    encoding: text("encoding"),
    columns: COLUMNS.some(text) && columns[0] && columns[1] ? columns.filter(Boolean) : "",
  };
  const given = Object.entries(settings).filter(([, value]) => value !== "" && value !== undefined);
  return { ...others, ...Object.fromEntries(given) };
}

/** Put the options of an answer into their fields, and return those that have none. */
function filledIn({ columns, ...options }) {
  for (const [i, name] of columns === undefined ? [] : COLUMNS.entries())
    fields()[name].value = columns?.[i] ?? "";
  if (columns === null) fields().source.focus();
  const rest = Object.entries(options).filter(([name, value]) => {
    const field = fields()[name];
    if (field && value === null) field.focus();
    else if (field) field.value = { true: "yes", false: "no" }[value] ?? value;
    return value !== null && field?.value !== `${{ true: "yes", false: "no" }[value] ?? value}`;
  });
  return Object.fromEntries(rest);
}

function show({ questions = [], problem, header = [], columns = [], summary }, answer) {
  const blocks = questions.map(({ problem, ways }) => {
    const buttons = ways.map(({ meaning, options }) => {
      const onclick = () => answer(options);
      return element(
        "button",
        { type: "button", className: "outlined", onclick },
        sentence(meaning),
      );
    });
    const legend = element("legend", {}, `${sentence(problem)}. Which is it?`);
    return element("fieldset", {}, legend, ...buttons);
  });
  const hadFocus = $("questions").contains(document.activeElement);
  $("questions").replaceChildren(...blocks);
  $("column-names").replaceChildren(...header.map((value) => element("option", { value })));
  for (const [i, name] of summary ? COLUMNS.entries() : [])
    fields()[name].placeholder = columns[i] ?? "";
  $("reading-problem").textContent = problem ?? "";
  $("reading-summary").textContent = summary ? `That gives ${summary}` : "";
  $("reading-accept").disabled = !summary;
  if (hadFocus) ($("questions").querySelector("button") ?? $("reading-accept")).focus();
}

/** The settings that the user accepts. */
async function askUser(query, blob) {
  let [others, turn] = [{}, 0];
  async function refresh() {
    const asked = ++turn;
    $("reading").ariaBusy = true;
    const found = await ask(address("preview", query, settingsIn(others)), blob).catch((error) => ({
      problem: error.message,
    }));
    if (asked !== turn) return;
    $("reading").ariaBusy = false;
    show(found, (options) => {
      others = { ...others, ...filledIn(options) };
      refresh();
    });
  }
  const top = await blob.slice(0, SHOWN_BYTES).text();
  $("reading-form").reset();
  for (const name of COLUMNS) fields()[name].placeholder = "";
  $("reading-form").oninput = ({ target }) => {
    delete others[target.name];
    refresh();
  };
  $("reading-title").textContent = `How is ${query.name} to be read?`;
  $("reading-top").textContent = top.includes("\0") ? "" : top.split("\n", SHOWN_LINES).join("\n");
  await refresh();
  $("reading").showModal();
  countBusy(-1);
  return new Promise((resolve, reject) => {
    $("reading").onclose = () => reject(new DOMException("Cancelled.", "AbortError"));
    $("reading-form").onsubmit = (event) => {
      event.preventDefault();
      resolve(settingsIn(others));
      $("reading").close();
    };
  }).finally(() => countBusy(1));
}
