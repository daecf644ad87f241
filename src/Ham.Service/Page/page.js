// @ts-check
// Joins the editors to the draft, the check and the run.
import { onChosen, showData } from './data.js';
import { attempt, byId, count, element, isSecondClick, showNote, showProblem } from './dom.js';
import { inputsOf, loadDraft, saveDraft, storageKey, toForm } from './draft.js';
import { Editor } from './editor.js';
import { addData, addModels, dropData, newModel, openExample, openStudy, removeModel, supplyData } from './files.js';
import { follow, showPage, watchJobs } from './jobs.js';
import { requestJson } from './server.js';
import { keepStarter } from './starter.js';

/** @typedef {{file: ?string, line: ?number, column: ?number, message: string}} Mistake */
/** @typedef {{mistakes: Mistake[], tasks: ?number} & import('./data.js').DataCheck} Check */

const pauseMilliseconds = 700;
/** With more data than this, a check sends it only when asked for. */
const largestUnaskedCheck = 2 << 20;
/** @type {Check} */
const unchecked = { mistakes: [], tasks: null, missing: [], unused: [], data: null };

const draft = loadDraft();
/** @type {Editor[]} */
let editors = [];
let pause = 0;
let checking = new AbortController();
/** Changes of files wait for one another, and a check or a run waits for them. */
let changes = Promise.resolve();
let lastCheck = unchecked;
let isSubmitting = false, isRunning = false;

function save() {
  byId('unsaved').hidden = saveDraft(draft);
}

/** @param {() => unknown} changeFiles */
function change(changeFiles) {
  changes = changes.then(async () => {
    const before = inputsOf(draft);
    dropCheck();
    showVerdict('Reading the files…');
    showNote('');
    await attempt(async () => {
      await changeFiles();
      await keepStarter(draft);
    });
    if (inputsOf(draft) !== before) draft.job = null;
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

  followRun();
  showCheck(unchecked);
  checkAfterPause();
}

function edited() {
  draft.job = null;
  followRun();
  showProblem('');
  showNote('');
  save();
  checkAfterPause();
}

/** The same files cannot be run again while their job is unfinished. */
function followRun() {
  follow(draft.job, isActive => {
    isRunning = isActive;
    showRunButton();
  });
}

/** A disabled button would lose the keyboard's focus. */
function showRunButton() {
  byId('run').ariaDisabled = String(isSubmitting || isRunning);
}

/** @param {string} text */
function showVerdict(text, className = '') {
  Object.assign(byId('verdict'), { textContent: text, className });
}

/** @param {Check} check */
function showCheck(check) {
  lastCheck = check;
  showMistakes(check.mistakes);
  showData(draft.data.map(file => file.name), check, {
    remove: name => change(() => dropData(draft, file => file.name === name)),
    supply: (path, file) => change(() => supplyData(draft, path, file, lastCheck.unused)),
  });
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
  else showCheck(unchecked);
}

/** Leaves only the names of the data files in a form, if they are large. @param {FormData} form */
function emptyLargeData(form) {
  const files = /** @type {File[]} */ (form.getAll('data'));
  if (files.reduce((sum, file) => sum + file.size, 0) <= largestUnaskedCheck) return false;
  form.delete('data');
  for (const { name } of files) form.append('data', new Blob([]), name);
  return true;
}

/** @param {boolean} isAskedFor @returns {Promise<Mistake[]>} */
async function check(isAskedFor) {
  await changes;
  const signal = dropCheck();
  try {
    const body = await toForm(draft);
    signal.throwIfAborted();
    const skipData = !isAskedFor && emptyLargeData(body);

    showVerdict('Checking…');
    /** @type {Check} */
    const answer = await requestJson(`check?byName=true&skipData=${skipData}`, { method: 'POST', body, signal });
    signal.throwIfAborted();
    showCheck(answer);
    const { mistakes, tasks } = answer;
    if (mistakes.length > 0) showVerdict(count(mistakes.length, 'mistake'), 'failed');
    else if (tasks === null) showVerdict('No mistakes in the study or its models. The data is large, so press Check to read it.');
    else showVerdict(`No mistakes; ${count(tasks, 'task')}.`, 'succeeded');
    return mistakes;
  } catch (error) {
    if (!signal.aborted) {
      showCheck(unchecked);
      showVerdict('Not checked.');
      showProblem(/** @type {Error} */ (error).message);
    }
    return [];
  }
}

async function run() {
  if (isSubmitting || isRunning) return;
  isSubmitting = true;
  showRunButton();
  await changes;
  showProblem('');
  try {
    const submitted = inputsOf(draft);
    const { id } = await requestJson('jobs?byName=true', { method: 'POST', body: await toForm(draft) });
    draft.job = inputsOf(draft) === submitted ? id : null;
    save();
    followRun();
    await showPage(0);
  } catch (error) {
    // The check gives a refusal's mistakes with their places.
    const mistakes = await check(true);
    if (mistakes.length > 0) byId('mistakes').querySelector('button')?.focus();
    else showProblem(/** @type {Error} */ (error).message);
  } finally {
    isSubmitting = false;
    showRunButton();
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
  onChosen(input, files => change(() => take(draft, files)));
}

byId('new-model').onclick = () => change(() => newModel(draft));
byId('check').onclick = () => attempt(() => check(true));
byId('run').onclick = click => isSecondClick(click) || run();
byId('editors').onkeydown = event => {
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  if (!event.repeat) run();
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
