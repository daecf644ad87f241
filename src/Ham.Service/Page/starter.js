// @ts-check
// Studies that the page writes: a starter for files that have none, and an example's study turned to the visitor's data.
import { isEdited, textFile, toForm } from './draft.js';
import { requestJson } from './server.js';

/** @typedef {import('./draft.js').Draft} Draft */

/** The keys of an example that hold only for its simulated data. */
const keysOfExampleData = ['title', 'data', 'samples', 'detrend'];

/** Until it is edited, a starter follows the files. @param {Draft} draft */
export async function keepStarter(draft) {
  const isOurs = () => !draft.study.text.trim() || (draft.study.isStarter && !isEdited(draft.study));
  if (!isOurs() || draft.data.length + draft.models.length === 0) return;

  const text = await askForStarter(draft);
  if (isOurs() && text !== draft.study.text) draft.study = { ...textFile(draft.study.name, text), isStarter: true };
}

/** The data file of the example that the study began as. @param {Draft} draft */
export function exampleDataOf({ study }) {
  return study.isExample ? /^data: \{file: ([^,}]+)/m.exec(study.original)?.[1] : undefined;
}

/**
 * Makes an example's study one of the visitor's file. Whatever the visitor has edited stays.
 * @param {Draft} draft @param {string} name @returns {Promise<number>} how many models became comments
 */
export async function turnExampleTo(draft, name) {
  const starter = blocks(await askForStarter({ ...draft, data: draft.data.filter(file => file.name === name) }));
  const { study } = draft;
  const originals = blocks(study.original);
  const heading = originals.slice(0, originals.findIndex(keyOf));
  const exampleData = exampleDataOf(draft) ?? name;

  /** @param {string} block */
  function turned(block) {
    const key = keyOf(block) ?? '';
    const isUntouched = originals.some(original => original.trim() === block.trim());
    if (heading.includes(block)) return '';
    if (isUntouched && keysOfExampleData.includes(key)) return starter.find(other => keyOf(other) === key) ?? '';
    return key === 'data' ? block.replace(mention(exampleData), () => JSON.stringify(name)) : block;
  }

  // The visitor may go on typing while the server is asked.
  const turnedText = () => blocks(study.text).map(turned).join('');
  const unfit = await unfitModels({ ...draft, study: { ...study, text: turnedText() } });
  const text = turnedText().split('\n').map(line => unfit.includes(line) ? line.replace('-', '# -') : line).join('\n');
  draft.study = { ...textFile(study.name, text), original: isEdited(study) ? study.original : text };
  return unfit.length;
}

/**
 * The lines of the example's models that the data cannot serve, such as those that need a fundamental.
 * If that is all of them there are none, and the check explains.
 * @param {Draft} draft
 */
async function unfitModels(draft) {
  const { study } = draft;
  const listed = blocks(study.original).find(block => keyOf(block) === 'models')?.split('\n').filter(line => line.startsWith('  - ')) ?? [];
  const lines = study.text.split('\n');

  /** @type {{mistakes: {file: ?string, line: ?number, message: string}[]}} */
  const { mistakes } = await requestJson('check?byName=true', { method: 'POST', body: await toForm(draft) });
  const refusals = mistakes.filter(({ file, message }) => file === study.name && message.startsWith('cannot fit'));
  const unfit = listed.filter(entry => refusals.some(({ line }) => line && lines[line - 1] === entry));
  return unfit.length < listed.length ? unfit : [];
}

/** Where a study first names a file outside its comments; -1 if it does not. @param {string} study @param {string} name */
export function placeOfName(study, name) {
  return study.replace(/(^|\s)#.*$/gm, '').search(mention(name));
}

/** @param {string} name */
function mention(name) {
  const literal = name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(`(["'])${literal}\\1|(?<![\\p{L}\\p{N}_.-])${literal}(?![\\p{L}\\p{N}_.-])`, 'u');
}

/** @param {Draft} draft @returns {Promise<string>} */
async function askForStarter(draft) {
  return (await requestJson('starter', { method: 'POST', body: await toForm(draft) })).study;
}

/** Each top-level key with the lines under it, and each comment between them. @param {string} study */
function blocks(study) {
  return study.split(/^(?=[^\s-])/m);
}

/** @param {string} block */
function keyOf(block) {
  return /^([\w-]+):/.exec(block)?.[1];
}
