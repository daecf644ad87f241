// @ts-check
// A plain text area with line numbers and marked lines.
import { element } from './dom.js';

/** @typedef {import('./draft.js').TextFile} TextFile */

let made = 0;

export class Editor {
  #area = element('textarea', { id: `editor-${++made}`, wrap: 'off', spellcheck: false, autocapitalize: 'off', autocomplete: 'off' });
  #numbers = element('div', { className: 'numbers' });
  #marks = element('div', {});
  #lineCount = 0;

  /** @param {TextFile} file @param {'Study'|'Model'} kind @param {() => void} onEdit @param {() => void} [onRemove] */
  constructor(file, kind, onEdit, onRemove) {
    this.file = file;
    const area = this.#area;
    const backdrop = element('div', { className: 'backdrop', ariaHidden: 'true' }, this.#marks, this.#numbers);
    area.value = file.text;
    area.dataset.file = file.name;
    area.placeholder = kind === 'Study' ? 'Choose an example, open a study, or type one here.' : "Type the model's parameters and equations here.";
    area.onscroll = () => { backdrop.style.transform = `translateY(${-area.scrollTop}px)`; };
    area.oninput = () => {
      file.text = area.value;
      this.#number();
      onEdit();
    };

    const heading = element('div', { className: 'heading' },
      element('label', { htmlFor: area.id }, element('b', {}, `${kind}: `), file.name),
      element('button', { ariaLabel: `Download ${file.name}`, onclick: () => this.#download() }, 'Download'));
    if (onRemove) heading.append(element('button', { ariaLabel: `Remove ${file.name}`, onclick: onRemove }, 'Remove'));
    this.root = element('div', { className: 'editor' }, heading, element('div', { className: 'sheet' }, backdrop, area));
    this.#number();
  }

  /** @param {number[]} lines */
  mark(lines) {
    // A mistake at the end of the file can be given the line after the last.
    const shown = new Set(lines.map(line => Math.min(line, this.#lineCount)));
    this.#marks.replaceChildren(...[...shown].map(line => element('div', { className: 'mark', style: `--at: ${line}` })));
    this.#area.ariaInvalid = String(lines.length > 0);
  }

  /** Puts the caret at a place and brings it into view. @param {number} line @param {number} column */
  goTo(line, column) {
    const area = this.#area;
    const lines = area.value.split('\n');
    const row = Math.min(line, lines.length) - 1;
    const offset = Math.min(column - 1, lines[row].length);
    const caret = lines.slice(0, row).reduce((sum, text) => sum + text.length + 1, offset);
    area.focus({ preventScroll: true });
    area.setSelectionRange(caret, caret);

    // Browsers do not scroll to a caret that a script has moved.
    const style = getComputedStyle(area);
    const letterWidth = 0.6 * parseFloat(style.fontSize);
    const left = offset * letterWidth;
    area.scrollTop = row * parseFloat(style.lineHeight) - area.clientHeight / 2;
    area.scrollLeft = left < 0.9 * area.clientWidth ? 0 : left - area.clientWidth / 2;
    this.root.scrollIntoView({ block: 'nearest' });
  }

  #number() {
    const lineCount = this.#area.value.split('\n').length;
    if (lineCount === this.#lineCount) return;
    this.#lineCount = lineCount;
    this.#numbers.textContent = Array.from({ length: lineCount }, (_, index) => index + 1).join('\n');
  }

  #download() {
    const href = URL.createObjectURL(new Blob([this.file.text]));
    element('a', { href, download: this.file.name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}
