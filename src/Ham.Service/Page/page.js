// @ts-check
// Joins the editors to the draft, the check and the run.
import { attempt, byId, count, element, showProblem } from './dom.js';
import { loadDraft, saveDraft, storageKey, toForm } from './draft.js';
import { Editor } from './editor.js';
import { addData, addModels, dropData, newModel, openExample, openStudy, removeModel } from './files.js';
import { follow, refreshJobs, watchJobs } from './jobs.js';
import { requestJson } from './server.js';

/** @typedef {{file: ?string, line: ?number, column: ?number, message: string}} Mistake */

const pauseMilliseconds = 700;
/** A check sends the data too, so with more than this it waits to be asked for. */
const largestUnaskedCheck = 2 << 20;

const draft = loadDraft();
/** @type {Editor[]} */
let editors = [];
let pause = 0;
let checking = new AbortController();
/** Changes of files wait for one another, and a check or a run waits for them. */
let changes = Promise.resolve();

function save() {
  byId('unsaved').hidden = saveDraft(draft);
}

/** @param {() => unknown} changeFiles */
function change(changeFiles) {
  changes = changes.then(async () => {
    await attempt(changeFiles);
    save();
    showDraft();
  });
  return changes;
}

function showDraft() {
  /** @param {import('./draft.js').TextFile} file */
  function editorOf(file) {
    // An editor that stays keeps its undo history.
    const present = editors.find(editor => editor.file === file);
    if (present) return present;
    if (file === draft.study) return new Editor(file, 'Study', edited);
    return new Editor(file, 'Model', edited, () => change(() => removeModel(draft, file)));
  }

  const wanted = [...draft.models, draft.study].map(editorOf);
  const holder = byId('editors');
  editors.filter(editor => !wanted.includes(editor)).forEach(editor => editor.root.remove());
  wanted.forEach(({ root }, index) => {
    if (holder.children[index] !== root) holder.insertBefore(root, holder.children[index] ?? null);
  });
  editors = wanted;

  byId('data-files').replaceChildren(...draft.data.map(({ name }) => {
    const remove = () => change(() => dropData(draft, file => file.name === name));
    return element('li', {}, `${name} `, element('button', { ariaLabel: `Remove ${name}`, onclick: remove }, 'Remove'));
  }));
  follow(draft.job);
  showMistakes([]);
  checkAfterPause();
}

function edited() {
  showProblem('');
  save();
  checkAfterPause();
}

/** @param {string} text */
function showVerdict(text, className = '') {
  Object.assign(byId('verdict'), { textContent: text, className });
}

/** @param {Mistake[]} mistakes */
function showMistakes(mistakes) {
  for (const editor of editors) {
    editor.mark(mistakes.flatMap(({ file, line }) => file === editor.file.name && line ? [line] : []));
  }
  byId('mistakes').replaceChildren(...mistakes.map(listItem));
}

/** @param {Mistake} mistake */
function listItem({ file, line, column, message }) {
  const editor = editors.find(editor => editor.file.name === file);
  const place = line ? `${file}, ${editor ? 'line' : 'row'} ${line}` : file;
  const isPlaced = place && (line || !message.startsWith(place));
  const words = isPlaced ? [element('b', {}, place), `: ${message}`] : [message];
  if (!editor) return element('li', {}, ...words);
  return element('li', {}, element('button', { onclick: () => editor.goTo(line ?? 1, column ?? 1) }, ...words));
}

/** An answer about an earlier text must never be shown. */
function dropCheck() {
  clearTimeout(pause);
  checking.abort();
  checking = new AbortController();
  return checking.signal;
}

function checkAfterPause() {
  dropCheck();
  showVerdict('');
  if (draft.study.text.trim()) pause = setTimeout(() => check(false), pauseMilliseconds);
  else showMistakes([]);
}

/** @param {boolean} isAskedFor @returns {Promise<Mistake[]>} */
async function check(isAskedFor) {
  await changes;
  const signal = dropCheck();
  try {
    const body = await toForm(draft);
    signal.throwIfAborted();
    const dataBytes = body.getAll('data').reduce((sum, file) => sum + /** @type {File} */ (file).size, 0);
    if (!isAskedFor && dataBytes > largestUnaskedCheck) {
      showVerdict('The data is large, so press Check when you are ready.');
      return [];
    }

    showVerdict('Checking…');
    const { mistakes, tasks } = await requestJson('check', { method: 'POST', body, signal });
    signal.throwIfAborted();
    showMistakes(mistakes);
    if (mistakes.length > 0) showVerdict(count(mistakes.length, 'mistake'), 'failed');
    else showVerdict(`No mistakes; ${count(tasks, 'task')}.`, 'succeeded');
    return mistakes;
  } catch (error) {
    if (!signal.aborted) {
      showVerdict('Not checked.');
      showProblem(/** @type {Error} */ (error).message);
    }
    return [];
  }
}

async function run() {
  // A disabled button would lose the keyboard's focus.
  const button = byId('run');
  if (button.ariaDisabled === 'true') return;
  button.ariaDisabled = 'true';
  await changes;
  showProblem('');
  try {
    draft.job = (await requestJson('jobs', { method: 'POST', body: await toForm(draft) })).id;
    save();
    follow(draft.job);
    await refreshJobs();
  } catch (error) {
    // The check gives a refusal's mistakes with their places.
    const mistakes = await check(true);
    if (mistakes.length > 0) byId('mistakes').querySelector('button')?.focus();
    else showProblem(/** @type {Error} */ (error).message);
  } finally {
    button.ariaDisabled = 'false';
  }
}

async function listExamples() {
  /** @type {import('./files.js').Example[]} */
  const examples = await requestJson('examples');
  byId('examples').replaceChildren(...examples.map(example => element(
    'button',
    { value: example.name, onclick: () => change(() => openExample(draft, example)) },
    element('b', {}, example.title),
    element('small', {}, example.description))));
}

for (const [name, take] of Object.entries({ study: openStudy, model: addModels, data: addData })) {
  const input = /** @type {HTMLInputElement} */ (document.querySelector(`input[name=${name}]`));
  input.onchange = () => {
    const files = [...input.files ?? []];

    // Emptied, so that the same file can be chosen again.
    input.value = '';
    if (files.length > 0) change(() => take(draft, files));
  };
}

byId('new-model').onclick = () => change(() => newModel(draft));
byId('check').onclick = () => attempt(() => check(true));
byId('run').onclick = run;
byId('editors').onkeydown = event => {
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  run();
};

addEventListener('beforeunload', event => {
  if (!byId('unsaved').hidden) event.preventDefault();
});

// All tabs show the one draft, so that a stale tab cannot write over the edits made in another.
function takeStoredDraft() {
  const stored = loadDraft();
  if (!byId('unsaved').hidden || JSON.stringify(stored) === JSON.stringify(draft)) return;
  Object.assign(draft, stored);
  showDraft();
}

addEventListener('storage', event => event.key === storageKey && event.newValue && takeStoredDraft());
addEventListener('pageshow', event => event.persisted && takeStoredDraft());

showDraft();
attempt(listExamples);
watchJobs();
