// Small helpers for the document. Text is only ever set as text.

export const $ = (id) => document.getElementById(id);
export const button = (command, value) =>
  document.querySelector(`[data-do="${command}"]${value ? `[data-with="${value}"]` : ""}`);

/** Set an element's text. Unchanged text is left alone, or a screen reader would repeat it. */
export function say(id, text) {
  if ($(id).textContent !== text) $(id).textContent = text;
}

/** Announce to screen readers what the picture shows to other users. */
export function announce(text) {
  $("announced").textContent = text;
}

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function counted(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

let running = 0;

/** Count a command that begins, as 1, or that ends or waits for the user, as -1. */
export function countBusy(change) {
  running += change;
  document.body.classList.toggle("busy", running > 0);
}

let noticeTimer;

/** With an `undo`, the notice has a button that calls it. One that is `lasting` stays. */
export function notify(text, problem = false, { undo, lasting } = {}) {
  Object.assign($("notice"), {
    textContent: text,
    hidden: !text,
    className: problem ? "problem" : "",
  });
  if (undo)
    $("notice").append(
      element("button", { type: "button", ariaLabel: "Undo this", onclick: undo }, "Undo"),
    );
  if (text) announce(text);
  clearTimeout(noticeTimer);
  const time = (undo ? 5000 : 3000) + 60 * text.length;
  if (text && !lasting) noticeTimer = setTimeout(() => notify(""), time);
}

export function complain(error) {
  notify(
    error.message.replace(/^[a-z]+ /, (word) => word[0].toUpperCase() + word.slice(1)),
    true,
  );
}

/** The listener, with what it throws shown as a notice. */
export const guarded = (listener) => (event) => {
  try {
    listener(event);
  } catch (error) {
    complain(error);
  }
};

/** Before the work is saved or the page goes, what is being typed becomes part of it. */
export const finishTyping = () => dispatchEvent(new Event("finishtyping"));

/** Make the children of an SVG element these [tag, attributes, text], changing what differs. */
export function fill(parent, shapes) {
  let child = parent.firstElementChild;
  for (const [tag, attributes, text] of shapes) {
    if (child?.tagName !== tag) {
      const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
      if (child) child.replaceWith(made);
      else parent.append(made);
      child = made;
    }
    const old = child.planumAttributes ?? {};
    for (const name in { ...old, ...attributes }) {
      if (old[name] === attributes[name]) continue;
      if (name === "hue") child.style.setProperty("--hue", attributes.hue ?? "");
      else if (name in attributes) child.setAttribute(name, attributes[name]);
      else child.removeAttribute(name);
    }
    child.planumAttributes = attributes;
    if (text !== undefined && child.textContent !== text) child.textContent = text;
    child = child.nextElementSibling;
  }
  while (child) {
    const next = child.nextElementSibling;
    child.remove();
    child = next;
  }
}
