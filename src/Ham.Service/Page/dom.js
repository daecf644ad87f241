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
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}
