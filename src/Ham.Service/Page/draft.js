// @ts-check
// The files that the visitor works on, kept in the browser. Texts go to localStorage, which has written them before
// a reload can begin. Data files are too large for it, and go to IndexedDB.

/** @typedef {{name: string, text: string, original: string, isExample: boolean, isStarter?: boolean}} TextFile `original` is the text as opened. */
/** @typedef {{name: string, isExample: boolean, added?: number}} DataFile `added` tells apart two files of one name. */
/** @typedef {{version: number, study: TextFile, models: TextFile[], data: DataFile[], job: ?string}} Draft `job` is the run of these very files. */

export const storageKey = 'ham-draft';
const version = 1;
const shelf = 'data';

/** The data files that IndexedDB refused. They last until the page is left. @type {Map<string, Blob>} */
const unstored = new Map();

/** @param {string} name @param {string} text @returns {TextFile} */
export function textFile(name, text, isExample = false) {
  const plain = text.replace(/\r\n?/g, '\n');
  return { name, text: plain, original: plain, isExample };
}

/** @param {TextFile} file */
export function isEdited(file) {
  return file.text !== file.original;
}

/** Equal for two drafts only if they would run the same. @param {Draft} draft */
export function inputsOf({ study, models, data }) {
  return JSON.stringify([study, models, data]);
}

/** @returns {Draft} */
export function emptyDraft() {
  return { version, study: textFile('study.yaml', ''), models: [], data: [], job: null };
}

/** @returns {Draft} */
export function loadDraft() {
  try {
    const stored = JSON.parse(localStorage.getItem(storageKey) ?? 'null');
    return stored?.version === version ? stored : emptyDraft();
  } catch {
    return emptyDraft();
  }
}

/** Whether the browser has kept all of it. @param {Draft} draft */
export function saveDraft(draft) {
  try {
    localStorage.setItem(storageKey, JSON.stringify(draft));
    return !draft.data.some(file => unstored.has(file.name));
  } catch {
    return false;
  }
}

/** @param {string} name @param {Blob} content */
export async function keepData(name, content) {
  // A copy, since a chosen file can no longer be read once it changes on disk.
  const copy = new Blob([await content.arrayBuffer()]);
  unstored.delete(name);
  await onShelf('readwrite', store => store.put(copy, name)).catch(() => unstored.set(name, copy));
}

/** @param {string} name */
export async function forgetData(name) {
  unstored.delete(name);
  await onShelf('readwrite', store => store.delete(name)).catch(() => undefined);
}

/** The draft as the server takes it. @param {Draft} draft */
export async function toForm(draft) {
  const form = new FormData();
  form.append('study', new Blob([draft.study.text]), draft.study.name);
  for (const model of draft.models) form.append('model', new Blob([model.text]), model.name);
  for (const { name } of draft.data) {
    const content = unstored.get(name) ?? await onShelf('readonly', store => store.get(name)).catch(() => undefined);
    if (!content) throw new Error(`This browser no longer has ${name}. Add it again.`);
    form.append('data', content, name);
  }
  return form;
}

/** @param {IDBTransactionMode} mode @param {(store: IDBObjectStore) => IDBRequest} use @returns {Promise<Blob|undefined>} */
async function onShelf(mode, use) {
  /** @type {IDBDatabase} */
  const database = await new Promise((resolve, reject) => {
    const opening = indexedDB.open(storageKey, version);
    opening.onupgradeneeded = () => opening.result.createObjectStore(shelf);
    opening.onsuccess = () => resolve(opening.result);
    opening.onerror = () => reject(opening.error);
  });
  return new Promise((resolve, reject) => {
    const transaction = database.transaction(shelf, mode);
    const asked = use(transaction.objectStore(shelf));
    transaction.oncomplete = () => resolve(asked.result);
    transaction.onabort = () => reject(transaction.error);
    database.close();
  });
}
