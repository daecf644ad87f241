// @ts-check
// Making and finding elements.

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Strings become text nodes, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {object} properties @param {(Node|string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** The state that each element shows. @type {WeakMap<HTMLElement, string>} */
const shown = new WeakMap();

/**
 * What is unchanged is left alone, so that it keeps the focus and does not move under the pointer.
 * @param {HTMLElement} target @param {unknown} state @param {() => (Node|string)[]} draw
 */
export function redraw(target, state, draw) {
  const text = JSON.stringify(state ?? null);
  if (shown.get(target) !== text) target.replaceChildren(...draw());
  shown.set(target, text);
}

/** The second half of a double click. @param {MouseEvent} click */
export function isSecondClick(click) {
  return click.detail > 1;
}

/** An empty text hides the note. @param {string} note */
export function showNote(note) {
  Object.assign(byId('note'), { textContent: note, hidden: !note });
}

/** An empty text hides the message. @param {string} problem */
export function showProblem(problem) {
  byId('message').textContent = problem;
  byId('message').hidden = !problem;
}

/** Runs what the visitor asked for, and shows why if it fails. @param {() => unknown} action */
export async function attempt(action) {
  showProblem('');
  try {
    await action();
  } catch (error) {
    showProblem(/** @type {Error} */ (error).message);
  }
}

/** @param {number} number @param {string} noun */
export function count(number, noun) {
  return `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
}
