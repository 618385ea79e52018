// Settings are small, and lie in local storage. Jobs, results and artwork lie in the browser's database.

/**
 * @template T
 * @param {string} key
 * @param {T} otherwise
 * @returns {T}
 */
export function recall(key, otherwise) {
  try {
    return JSON.parse(localStorage.getItem(`snug.1.${key}`) ?? "null") ?? otherwise;
  } catch {
    return otherwise;
  }
}

/** Says whether the browser kept it. If not, no older value comes back in its place. @param {string} key @param {unknown} value */
export function remember(key, value) {
  try {
    localStorage.removeItem(`snug.1.${key}`);
    localStorage.setItem(`snug.1.${key}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** @type {IDBDatabase | undefined} */
const database = await new Promise((done) => {
  const opening = indexedDB.open("snug.1");
  opening.onupgradeneeded = () => opening.result.createObjectStore("kept");
  opening.onsuccess = () => done(opening.result);
  opening.onerror = () => done(undefined);
}).catch(() => undefined);

/**
 * It is committed at once, so that it outlasts a page that is closed in the same moment.
 * @template T
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore) => IDBRequest<T>} step
 * @returns {Promise<T | undefined>} nothing if the browser refused
 */
function transact(mode, step) {
  return new Promise((done, fail) => {
    if (!database) return done(undefined);
    const transaction = database.transaction("kept", mode);
    const request = step(transaction.objectStore("kept"));
    transaction.oncomplete = () => done(request.result);
    transaction.onabort = fail;
    return transaction.commit();
  }).catch(() => undefined);
}

/** Says whether the browser kept it. @param {string} key @param {unknown} value */
export async function keep(key, value) {
  return (await transact("readwrite", (store) => store.put(value, key))) !== undefined;
}

/** @template T @param {string} key @returns {Promise<T | undefined>} */
export function kept(key) {
  return transact("readonly", (store) => store.get(key));
}

/** Forgets all that `isNeeded` does not ask for. @param {(key: string) => boolean} isNeeded */
export async function keepOnly(isNeeded) {
  for (const key of (await transact("readonly", (store) => store.getAllKeys())) ?? []) {
    if (!isNeeded(String(key))) await transact("readwrite", (store) => store.delete(key));
  }
}
