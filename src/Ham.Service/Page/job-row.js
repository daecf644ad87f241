// @ts-check
// One job in the table. Its elements are changed in place, so that they keep the focus and stay under the pointer.
import { element, isSecondClick, redraw } from './dom.js';
import { request } from './server.js';

/** @typedef {{total: number, done: number, failed: number}} Tasks */
/**
 * @typedef {{id: string, title: string, data: ?string, state: string, reason: ?string, created: string, hasResults: boolean,
 *   tasks: Tasks, running: {title: string, share: number}[]}} Job
 */

/** @param {Job} job */
export function isActive(job) {
  return job.state === 'queued' || job.state === 'running';
}

/** The tasks that are done, and on one line those that are running. */
export class Progress {
  #bar = element('progress', { ariaLabel: 'Tasks done' });
  #count = element('span', {});
  #running = element('small', { className: 'tasks' });

  /** It changes every second, which a screen reader should not announce. */
  root = element('span', { className: 'progress', ariaLive: 'off' }, this.#bar, this.#count, this.#running);

  /** @param {Job} job */
  show({ tasks: { total, done, failed }, running }) {
    const begun = running.reduce((sum, task) => sum + task.share, 0);
    const names = running.map(({ title, share }) => share > 0 ? `${Math.round(100 * share)}% of ${title}` : title);
    Object.assign(this.#bar, { max: total, value: done + begun });
    this.#count.textContent = ` ${done} of ${total}${failed ? `, ${failed} failed` : ''}`;
    Object.assign(this.#running, { textContent: names.join('; '), title: names.join('\n') });
  }
}

export class JobRow {
  #remark = element('small', {});
  #refusal = element('div', { className: 'refusal', role: 'alert', hidden: true });
  #state = element('td', {});
  #progress = new Progress();
  #actions = element('td', { tabIndex: -1 });
  #onChange;

  /** @param {Job} job @param {() => Promise<void>} onChange */
  constructor(job, onChange) {
    this.#onChange = onChange;
    this.root = element('tr', {},
      element('td', {}, job.title, this.#remark, this.#refusal),
      element('td', { className: 'data' }, job.data ?? 'simulated'),
      element('td', {}, new Date(job.created).toLocaleString()),
      this.#state,
      element('td', {}, this.#progress.root),
      this.#actions);
  }

  /** @param {Job} job */
  show(job) {
    redraw(this.#remark, job.reason ?? job.id, () => [job.reason ?? job.id]);
    Object.assign(this.#state, { className: job.state, textContent: job.state });
    this.#progress.show(job);

    // The focus stays in the row when Cancel goes, but not on Delete, which a second Enter would press.
    const hadFocus = this.#actions.contains(document.activeElement);
    redraw(this.#actions, [isActive(job), job.hasResults], () => this.#buttons(job));
    if (hadFocus && !this.#actions.contains(document.activeElement)) this.#actions.focus({ preventScroll: true });
  }

  /** @param {Job} job */
  #buttons(job) {
    /** @param {string} label @param {() => unknown} act */
    const button = (label, act) =>
      element('button', { className: label.toLowerCase(), onclick: (/** @type {MouseEvent} */ click) => isSecondClick(click) || void act() }, label);
    if (isActive(job)) return [button('Cancel', () => this.#sendDelete(`jobs/${job.id}`))];

    const outputs = job.hasResults ? ['report', 'results', 'archive'] : [];
    return [
      ...outputs.map(name => element('a', { href: `jobs/${job.id}/${name}`, className: name }, name)),
      button('Delete', () => confirm('Delete this job with its data and results?') && this.#sendDelete(`jobs/${job.id}/record`)),
    ];
  }

  /** A refusal is shown in the row, which may be far below the page's other messages. @param {string} path */
  async #sendDelete(path) {
    const refusal = await request(path, { method: 'DELETE' }).then(() => '', error => error.message);
    Object.assign(this.#refusal, { textContent: refusal, hidden: !refusal });
    if (refusal) this.#refusal.scrollIntoView({ block: 'nearest' });
    await this.#onChange();
  }
}
