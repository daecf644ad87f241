// @ts-check
// The table of jobs, and the progress of the visitor's latest run.
import { attempt, byId, element } from './dom.js';
import { request, requestJson } from './server.js';

/** @typedef {{total: number, done: number, failed: number}} Tasks */
/** @typedef {{id: string, title: string, state: string, reason: ?string, created: string, hasResults: boolean, tasks: Tasks}} Job */

const shownJobs = 100;
const pollMilliseconds = 1000;

/** Each job's row. @type {Map<string, HTMLElement>} */
const rows = new Map();
/** The state that each element shows. @type {WeakMap<HTMLElement, string>} */
const shown = new WeakMap();
/** @type {?string} */
let followed = null;

/** Shows this job beside the button that ran it. @param {?string} id */
export function follow(id) {
  if (id !== followed) redraw(byId('latest'), undefined, summary);
  followed = id;
}

export async function watchJobs() {
  for (;;) {
    await refreshJobs();
    await new Promise(resume => setTimeout(resume, pollMilliseconds));
  }
}

export async function refreshJobs() {
  /** @type {Job[]} */
  let jobs;
  try {
    jobs = await requestJson(`jobs?limit=${shownJobs}`);
  } catch (error) {
    byId('notice').textContent = `${/** @type {Error} */ (error).message} Still trying.`;
    return;
  }

  const cutOff = jobs.length === shownJobs ? `The newest ${shownJobs}.` : '';
  byId('notice').textContent = jobs.length === 0 ? 'No jobs yet.' : cutOff;
  const body = byId('jobs');
  jobs.forEach((job, index) => {
    const row = rows.get(job.id) ?? element('tr', {});
    rows.set(job.id, row);
    redraw(row, job, cells);
    if (body.children[index] !== row) body.insertBefore(row, body.children[index] ?? null);
  });
  while (body.children.length > jobs.length) body.lastElementChild?.remove();
  redraw(byId('latest'), jobs.find(job => job.id === followed), summary);
}

/**
 * What is unchanged is left alone, so that it keeps the focus and does not move under the pointer.
 * @param {HTMLElement} target @param {Job|undefined} job @param {(job: Job) => (Node|string)[]} draw
 */
function redraw(target, job, draw) {
  const state = JSON.stringify(job ?? null);
  if (shown.get(target) !== state) target.replaceChildren(...(job ? draw(job) : []));
  shown.set(target, state);
}

/** @param {Job} job */
function isActive(job) {
  return job.state === 'queued' || job.state === 'running';
}

/** @param {Job} job */
function progress({ tasks: { total, done, failed } }) {
  const bar = element('progress', { max: total, value: done, ariaLabel: 'Tasks done' });
  return [bar, ` ${done} of ${total}${failed ? `, ${failed} failed` : ''}`];
}

/** @param {Job} job */
function summary(job) {
  const parts = ['Latest run: ', element('span', { className: job.state }, job.state), ' '];
  if (isActive(job)) parts.push(...progress(job));
  if (job.reason) parts.push(`(${job.reason}) `);
  if (job.hasResults) parts.push(element('a', { href: `jobs/${job.id}/report` }, 'Open the report'));
  return parts;
}

/** @param {Job} job */
function cells(job) {
  return [
    element('td', {}, job.title, element('small', {}, job.reason ?? job.id)),
    element('td', {}, new Date(job.created).toLocaleString()),
    element('td', { className: job.state }, job.state),
    element('td', {}, ...progress(job)),
    element('td', {}, ...actions(job)),
  ];
}

/** @param {Job} job */
function actions(job) {
  if (isActive(job)) return [element('button', { onclick: () => sendDelete(`jobs/${job.id}`) }, 'Cancel')];

  const outputs = job.hasResults ? ['report', 'results', 'archive'] : [];
  const remove = () => confirm('Delete this job with its data and results?') && sendDelete(`jobs/${job.id}/record`);
  return [
    ...outputs.map(name => element('a', { href: `jobs/${job.id}/${name}`, className: name }, name)),
    element('button', { className: 'delete', onclick: remove }, 'Delete'),
  ];
}

/** @param {string} path */
async function sendDelete(path) {
  await attempt(() => request(path, { method: 'DELETE' }));
  await refreshJobs();
}
