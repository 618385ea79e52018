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
