// @ts-check
/** @typedef {{id: string, title: string, state: string, reason: ?string, created: string, hasResults: boolean, tasks: {total: number, done: number, failed: number}}} Job */

const shownJobs = 100;
const form = /** @type {HTMLFormElement} */ (byId('submit'));
/** Each job's row and the state that it shows, so that an unchanged row is not redrawn under the pointer. @type {Map<string, {row: HTMLElement, shown: string}>} */
const rows = new Map();

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** Strings become text nodes, never markup. @param {string} tag @param {object} properties @param {(Node|string)[]} children */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Lines that start with a space quote a model and point into it, so they need letters of one width. @param {string} problem */
function showProblem(problem) {
  const parts = problem.split(/((?:\n .*)+)\n?/);
  const blocks = parts.map((part, index) => index % 2 === 0 ? element('div', {}, part) : element('pre', {}, part.slice(1)));
  byId('message').replaceChildren(...blocks);
  byId('message').hidden = !problem;
}

/** Sends a request, and shows the server's reason if it refuses. @param {string} path @param {RequestInit} request */
async function act(path, request) {
  let problem = '';
  try {
    const response = await fetch(path, request);
    if (!response.ok) problem = (await response.json()).detail ?? response.statusText;
  } catch {
    problem = 'The server did not answer. If the files are large, they may be over its upload limit.';
  }
  showProblem(problem);
  await refresh();
}

/** @param {Job} job */
function cells(job) {
  const { total, done, failed } = job.tasks;
  /** @type {HTMLElement[]} */
  const actions = job.state === 'queued' || job.state === 'running'
    ? [element('button', { onclick: () => act(`jobs/${job.id}`, { method: 'DELETE' }) }, 'Cancel')]
    : (job.hasResults ? ['report', 'results', 'archive'] : []).map(name => element('a', { href: `jobs/${job.id}/${name}`, className: name }, name));
  if (job.state !== 'queued' && job.state !== 'running') {
    const remove = () => confirm('Delete this job with its data and results?') && act(`jobs/${job.id}/record`, { method: 'DELETE' });
    actions.push(element('button', { className: 'delete', onclick: remove }, 'Delete'));
  }
  return [
    element('td', {}, job.title, element('small', {}, job.reason ?? job.id)),
    element('td', {}, new Date(job.created).toLocaleString()),
    element('td', { className: job.state }, job.state),
    element('td', {}, element('progress', { max: total, value: done }), ` ${done} of ${total}${failed ? `, ${failed} failed` : ''}`),
    element('td', {}, ...actions),
  ];
}

async function refresh() {
  /** @type {Job[]} */
  let jobs;
  try {
    const response = await fetch(`jobs?limit=${shownJobs}`);
    if (!response.ok) throw new Error(response.statusText);
    jobs = await response.json();
  } catch {
    byId('notice').textContent = 'The server is not answering; still trying.';
    return;
  }
  byId('notice').textContent = jobs.length === 0 ? 'No jobs yet.' : jobs.length === shownJobs ? `The newest ${shownJobs}.` : '';
  const body = byId('jobs');
  jobs.forEach((job, index) => {
    const entry = rows.get(job.id) ?? { row: element('tr', {}), shown: '' };
    const state = JSON.stringify(job);
    if (entry.shown !== state) entry.row.replaceChildren(...cells(job));
    rows.set(job.id, { row: entry.row, shown: state });
    if (body.children[index] !== entry.row) body.insertBefore(entry.row, body.children[index] ?? null);
  });
  while (body.children.length > jobs.length) body.lastElementChild?.remove();
}

form.addEventListener('submit', async event => {
  event.preventDefault();
  const button = /** @type {HTMLButtonElement} */ (form.querySelector('button'));
  button.disabled = true;
  await act('jobs', { method: 'POST', body: new FormData(form) });
  button.disabled = false;
});

for (;;) {
  await refresh();
  await new Promise(resume => setTimeout(resume, 1000));
}
