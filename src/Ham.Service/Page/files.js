// @ts-check
// Changes to a draft's set of files. None drops an edit without asking.
import { forgetData, keepData, textFile } from './draft.js';
import { request } from './server.js';

/** @typedef {import('./draft.js').Draft} Draft */
/** @typedef {import('./draft.js').TextFile} TextFile */
/** @typedef {{name: string, title: string, description: string, study: string, models: string[], data: string[]}} Example */

/** The server's limit for a study. */
const largestText = 1 << 20;

/** @param {Draft} draft @param {Example} example */
export async function openExample(draft, example) {
  const fetchFile = async (/** @type {string} */ name) => (await request(`examples/${encodeURIComponent(name)}`)).blob();
  const fetchText = async (/** @type {string} */ name) => textFile(name, await (await fetchFile(name)).text(), true);
  const [study, ...models] = await Promise.all([example.study, ...example.models].map(fetchText));
  const contents = await Promise.all(example.data.map(fetchFile));

  const texts = [draft.study, ...draft.models];
  const own = [...texts.filter(file => isEdited(file) || (!file.isExample && file.text)), ...draft.data.filter(file => !file.isExample)];
  if (own.length > 0 && !confirm(`Open the example in place of your work on ${listNames(own)}?`)) return;

  await dropData(draft, () => true);
  await Promise.all(example.data.map((name, index) => keepData(name, contents[index])));
  Object.assign(draft, { study, models, data: example.data.map(name => ({ name, isExample: true })), job: null });
}

/** An example's untouched files go with its study, unless the new one names them. @param {Draft} draft @param {File[]} files */
export async function openStudy(draft, [file]) {
  const study = await readText(file);
  if (!mayDiscard([draft.study])) return;

  const isLeftOver = (/** @type {{name: string, isExample: boolean}} */ other) => other.isExample && !study.text.includes(other.name);
  draft.study = study;
  draft.models = draft.models.filter(model => isEdited(model) || !isLeftOver(model));
  await dropData(draft, isLeftOver);
}

/** @param {Draft} draft @param {File[]} files */
export async function addModels(draft, files) {
  const models = await Promise.all(files.map(readText));
  const replaced = draft.models.filter(old => models.some(model => model.name === old.name));
  if (mayDiscard(replaced)) draft.models = [...draft.models.filter(old => !replaced.includes(old)), ...models];
}

/**
 * The visitor's data takes the place of an example's, unless the study names both.
 * @param {Draft} draft @param {File[]} files
 */
export async function addData(draft, files) {
  for (const file of files) {
    await keepData(file.name, file);
    draft.data = [...draft.data.filter(old => old.name !== file.name), { name: file.name, isExample: false }];
  }

  const isNamed = (/** @type {{name: string}} */ file) => draft.study.text.includes(file.name);
  await dropData(draft, file => file.isExample && !(isNamed(file) && files.every(isNamed)));
}

/** @param {Draft} draft */
export function newModel(draft) {
  const answer = prompt('The name of the new model file, to list under models in the study:', 'mine.ham')?.trim();
  if (!answer) return;

  const name = answer.includes('.') ? answer : `${answer}.ham`;
  if ([draft.study, ...draft.models].some(file => file.name === name)) throw new Error(`There is already a file named ${name}.`);
  draft.models.push(textFile(name, ''));
}

/** @param {Draft} draft @param {TextFile} model */
export function removeModel(draft, model) {
  if (mayDiscard([model])) draft.models = draft.models.filter(other => other !== model);
}

/** @param {Draft} draft @param {(file: import('./draft.js').DataFile) => boolean} isDropped */
export async function dropData(draft, isDropped) {
  const dropped = draft.data.filter(isDropped);
  draft.data = draft.data.filter(file => !dropped.includes(file));
  await Promise.all(dropped.map(file => forgetData(file.name)));
}

/** @param {TextFile} file */
function isEdited(file) {
  return file.text !== file.original;
}

/** @param {TextFile[]} files */
function mayDiscard(files) {
  const edited = files.filter(isEdited);
  return edited.length === 0 || confirm(`Discard your edits to ${listNames(edited)}?`);
}

/** @param {{name: string}[]} files */
function listNames(files) {
  return files.map(file => file.name).join(', ');
}

/** Guessing a code page could garble labels without a trace, so only Unicode is read. @param {File} file */
async function readText(file) {
  if (file.size > largestText) throw new Error(`${file.name} is over 1 MB, too large for a study or a model. Is it the data file?`);

  const bytes = new Uint8Array(await file.arrayBuffer());
  let encoding = 'utf-8';
  if (bytes[0] === 0xff && bytes[1] === 0xfe) encoding = 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) encoding = 'utf-16be';
  try {
    return textFile(file.name, new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch {
    throw new Error(`${file.name}: the encoding is not UTF-8 or UTF-16; save the file as UTF-8.`);
  }
}
