// @ts-check
// The data files: those at hand, those that the study still wants, and what was read from them.
import { byId, count, element, redraw } from './dom.js';

/** @typedef {{summary: string, rows: number, remarks: string[], header: string[], cells: (?string)[][]}} Preview */
/** @typedef {{missing: string[], unused: string[], data: ?Preview}} DataCheck */
/** @typedef {{remove: (name: string) => void, supply: (path: string, file: File) => void}} DataActions */

/** @param {string[]} names @param {DataCheck} check @param {DataActions} actions */
export function showData(names, { missing, unused, data }, actions) {
  const list = byId('data-files');
  redraw(list, names, () => names.map(name => fileItem(name, actions)));
  list.querySelectorAll('em').forEach((label, index) => { label.hidden = !unused.includes(names[index]); });
  redraw(byId('wanted'), missing, () => missing.map(path => requestButton(path, actions)));

  byId('preview').hidden = !data;
  if (!data) return;
  byId('summary').textContent = `${data.summary}; ${count(data.rows, 'row')}.`;
  byId('remarks').replaceChildren(...data.remarks.map(remark => element('li', {}, remark)));
  byId('rows').replaceChildren(row('th', data.header), ...data.cells.map(cells => row('td', cells)));
}

/** @param {HTMLInputElement} input @param {(files: File[]) => void} take */
export function onChosen(input, take) {
  input.onchange = () => {
    const files = [...input.files ?? []];

    // Emptied, so that the same file can be chosen again.
    input.value = '';
    if (files.length > 0) take(files);
  };
}

/** @param {string} name @param {DataActions} actions */
function fileItem(name, { remove }) {
  const button = element('button', { ariaLabel: `Remove ${name}`, onclick: () => remove(name) }, 'Remove');
  return element('li', {}, `${name} `, element('em', {}, '(not used by the study) '), button);
}

/** @param {string} path @param {DataActions} actions */
function requestButton(path, { supply }) {
  const input = element('input', { type: 'file' });
  onChosen(input, ([file]) => supply(path, file));
  return element('label', { className: 'button' }, `Add ${path}`, input);
}

/** @param {'th'|'td'} tag @param {(?string)[]} cells */
function row(tag, cells) {
  return element('tr', {}, ...cells.map(cell => element(tag, {}, cell ?? 'missing')));
}
