// @ts-check
// The table of jobs, a page at a time, and the visitor's latest run.
import { byId, element, redraw } from './dom.js';
import { isActive, JobRow, Progress } from './job-row.js';
import { requestJson } from './server.js';

/** @typedef {import('./job-row.js').Job} Job */

const jobsOnPage = 100;
const pollMilliseconds = 1000;

/** @type {Map<string, JobRow>} */
const rows = new Map();
const latestProgress = new Progress();
/** @type {{id: ?string, onNews: (isActive: boolean) => void}} */
let followed = { id: null, onNews: () => undefined };
let skipped = 0;
/** Answers can overtake one another, and an older one must not undo a newer. */
let asked = 0, answered = 0;

/** Shows this job beside the button that ran it. @param {?string} id @param {(isActive: boolean) => void} onNews */
export function follow(id, onNews) {
  const isOther = id !== followed.id;
  followed = { id, onNews };
  if (isOther) showLatest(undefined);
}

export async function watchJobs() {
  byId('newer').onclick = () => showPage(skipped - jobsOnPage);
  byId('older').onclick = () => showPage(skipped + jobsOnPage);
  for (;;) {
    await refreshJobs();
    await new Promise(resume => setTimeout(resume, pollMilliseconds));
  }
}

/** @param {number} skip */
export function showPage(skip) {
  skipped = Math.max(0, skip);
  return refreshJobs();
}

async function refreshJobs() {
  const [turn, skip, { id }] = [++asked, skipped, followed];
  try {
    // One more than is shown tells whether there are older ones.
    /** @type {Job[]} */
    const jobs = await requestJson(`jobs?limit=${jobsOnPage + 1}&skip=${skip}`);
    const latest = jobs.find(job => job.id === id) ?? (id ? await findJob(id) : undefined);
    if (turn < answered || skip !== skipped) return;
    answered = turn;
    if (id === followed.id) showLatest(latest);
    if (jobs.length === 0 && skip > 0) await showPage(skip - jobsOnPage);
    else showJobs(jobs.slice(0, jobsOnPage), jobs.length > jobsOnPage);
  } catch (error) {
    byId('notice').textContent = `${/** @type {Error} */ (error).message} Still trying.`;
    followed.onNews(false);
  }
}

/** A job that has been deleted is not asked for again. @param {string} id @returns {Promise<Job|undefined>} */
function findJob(id) {
  return requestJson(`jobs/${id}`).catch(error => {
    if (error.cause !== 404) throw error;
    if (id === followed.id) follow(null, followed.onNews);
  });
}

/** @param {Job[]} jobs @param {boolean} hasOlder */
function showJobs(jobs, hasOlder) {
  const isPaged = hasOlder || skipped > 0;
  const span = isPaged ? `Jobs ${skipped + 1} to ${skipped + jobs.length}, newest first.` : '';
  byId('notice').textContent = jobs.length === 0 ? 'No jobs yet.' : span;
  byId('newer').hidden = skipped === 0;
  byId('older').hidden = !hasOlder;

  // Rows that go are taken out first, since moving one that stays would cost it the focus.
  for (const [id, row] of rows) {
    if (jobs.some(job => job.id === id)) continue;
    row.root.remove();
    rows.delete(id);
  }

  const body = byId('jobs');
  jobs.forEach((job, index) => {
    const row = rows.get(job.id) ?? new JobRow(job, refreshJobs);
    rows.set(job.id, row);
    row.show(job);
    if (body.children[index] !== row.root) body.insertBefore(row.root, body.children[index] ?? null);
  });
}

/** @param {Job|undefined} job */
function showLatest(job) {
  redraw(byId('latest'), job && [job.id, job.state, job.reason, job.hasResults], () => job ? summary(job) : []);
  if (job) latestProgress.show(job);
  followed.onNews(job !== undefined && isActive(job));
}

/** @param {Job} job */
function summary(job) {
  const parts = ['Latest run: ', element('span', { className: job.state }, job.state), ' '];
  if (isActive(job)) parts.push(latestProgress.root);
  if (job.reason) parts.push(`(${job.reason}) `);
  if (job.hasResults) parts.push(element('a', { href: `jobs/${job.id}/report` }, 'Open the report'));
  return parts;
}
