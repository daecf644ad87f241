// @ts-check
// Changes to a draft's set of files. None drops an edit without asking.
import { count, showNote } from './dom.js';
import { forgetData, isEdited, keepData, textFile } from './draft.js';
import { request } from './server.js';
import { exampleDataOf, placeOfName, turnExampleTo } from './starter.js';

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
  const own = [...texts.filter(file => isEdited(file) || (!file.isExample && !file.isStarter && file.text)), ...draft.data.filter(file => !file.isExample)];
  if (own.length > 0 && !confirm(`Open the example in place of your work on ${listNames(own)}?`)) return;

  await dropData(draft, () => true);
  await Promise.all(example.data.map((name, index) => keepData(name, contents[index])));
  Object.assign(draft, { study, models, data: example.data.map(name => ({ name, isExample: true })), job: null });
}

/** An example's untouched files go with its study, unless the new one names them. @param {Draft} draft @param {File[]} files */
export async function openStudy(draft, [file]) {
  const study = await readText(file);
  if (!mayDiscard([draft.study])) return;

  const isLeftOver = (/** @type {{name: string, isExample: boolean}} */ other) => other.isExample && placeOfName(study.text, other.name) < 0;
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

/** @param {Draft} draft @param {File[]} files */
export async function addData(draft, files) {
  for (const file of files) {
    await keepData(file.name, file);
    const place = draft.data.findIndex(old => old.name === file.name);
    draft.data[place < 0 ? draft.data.length : place] = { name: file.name, isExample: false, added: Date.now() };
  }

  const successor = successorToExampleData(draft, files.map(file => file.name));
  if (!successor) return;
  const setAside = await turnExampleTo(draft, successor);
  await dropData(draft, file => file.isExample && placeOfName(draft.study.text, file.name) < 0);
  const models = setAside > 0 ? ` It leaves out ${count(setAside, 'model')} that these data cannot serve; take away the # to see why.` : '';
  showNote(`The study now reads ${successor}, without the example's own title, dates and detrending.${models}`);
}

/**
 * Adds the file that the study asked for under the study's path, which keeps apart two files of one name.
 * @param {Draft} draft @param {string} path @param {File} file @param {string[]} unused
 */
export async function supplyData(draft, path, file, unused) {
  if (path.split(/[\\/]/).pop() !== file.name) throw new Error(`You chose ${file.name}, and the study reads ${path}. To use it, name it in the study.`);

  await dropData(draft, old => old.name === file.name && unused.includes(old.name));
  await addData(draft, [new File([file], path)]);
}

/**
 * The new file that takes the place of an example's data. There is none if the study joins them all to it.
 * @param {Draft} draft @param {string[]} added
 */
function successorToExampleData(draft, added) {
  const exampleData = exampleDataOf(draft);
  if (!exampleData) return undefined;
  if (added.includes(exampleData)) return exampleData;

  const place = (/** @type {string} */ name) => placeOfName(draft.study.text, name);
  if (place(exampleData) >= 0) return added.find(name => place(name) < 0);
  return added.filter(name => place(name) >= 0).sort((one, other) => place(one) - place(other))[0];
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
