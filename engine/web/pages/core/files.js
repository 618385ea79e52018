// A file is known by its content. The browser holds it, and sends it to the server whenever that lacks it.

/** @import { FileList, Status } from "./types.js" */
import { call, isFault, queue } from "./api.js";
import { keep, kept } from "./storage.js";

/** @type {Map<string, Blob>} */ const blobs = new Map();
/** @type {Set<string>} */ const stored = new Set();

/**
 * 128 bits that tell files apart, and their size. The browser's own digests are not there on a page that comes by plain
 * HTTP from another machine.
 * @param {Uint8Array} bytes
 */
export function digestOf(bytes) {
  let [a, b, c, d] = [0x6a09e667, 0x3c6ef372, 0x510e527f, 0x1f83d9ab];
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const mix = (/** @type {number} */ word) => {
    a = Math.imul(a ^ word, 0x85ebca6b) + d;
    b = Math.imul(b ^ ((a << 13) | (a >>> 19)), 0xc2b2ae35);
    c = Math.imul(c ^ ((b << 17) | (b >>> 15)), 0x27d4eb2f);
    d = Math.imul(d ^ ((c << 11) | (c >>> 21)), 0x165667b1);
  };
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) mix(view.getInt32(at, true));
  for (; at < bytes.length + 8; ++at) mix(bytes[at] ?? 0);
  return [a, b, c, d, bytes.length].map((word) => (word >>> 0).toString(16).padStart(8, "0")).join("");
}

/** Takes a copy, since the file on the disk may change. @param {Blob} file */
export async function takeIn(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const digest = digestOf(bytes);
  blobs.set(digest, new Blob([bytes]));
  return digest;
}

/** @param {string} digest */
export async function contentOf(digest) {
  /** @type {Blob | undefined} */ const blob = blobs.get(digest) ?? (await kept(`file ${digest}`));
  if (blob) blobs.set(digest, blob);
  return blob;
}

/** Makes the files outlast the page, and says whether the browser had room. @param {string[]} digests */
export async function storeFiles(digests) {
  // Another tab may clear away a file that no job has any more.
  const wanted = new Set(digests);
  for (const digest of stored) if (!wanted.has(digest)) stored.delete(digest);
  const writes = [];
  for (const digest of digests) {
    if (stored.has(digest) || !blobs.has(digest)) continue;
    stored.add(digest);
    writes.push(keep(`file ${digest}`, blobs.get(digest)));
  }
  return (await Promise.all(writes)).every(Boolean);
}

/** The names of those that the browser does not hold. @param {FileList} files */
export async function missingAmong(files) {
  const missing = [];
  for (const [name, digest] of Object.entries(files)) if (!(await contentOf(digest))) missing.push(name);
  return missing;
}

/** A folder on the server. */
export class Upload {
  #id = "";
  /** @type {Map<string, string>} */ #sent = new Map();
  #inTurn = queue();

  /**
   * Runs `request` while each of these names means its own content on the server, or else nothing.
   * @template T
   * @param {FileList} files
   * @param {(query: string) => Promise<T>} request
   */
  with(files, request) {
    if (Object.keys(files).length === 0) return request("");
    const attempt = async () => request(await this.#hold(files));
    return this.#inTurn(() =>
      attempt().catch((error) => {
        // A server that was started again has no uploads.
        if (!isFault(error, "not_found")) throw error;
        this.#id = "";
        return attempt();
      }),
    );
  }

  /** @param {FileList} files */
  holdsOtherThan(files) {
    return [...this.#sent.keys()].some((name) => !Object.hasOwn(files, name));
  }

  remove() {
    if (this.#id) call("DELETE", `uploads/${this.#id}`).catch(() => {});
    this.#id = "";
  }

  /** @param {FileList} files */
  async #hold(files) {
    const missing = new Set(await missingAmong(files));
    const others = [...this.#sent].filter(([name, digest]) => files[name] !== digest).length;
    // An earlier file must not stand in for one that is missing, nor fill the server's disk.
    if (others > 0 && (missing.size > 0 || others >= this.#sent.size / 2)) this.remove();
    if (!this.#id) {
      this.#sent.clear();
      this.#id = (await (await call("POST", "uploads")).json()).id;
    }
    for (const [name, digest] of Object.entries(files)) {
      if (missing.has(name) || this.#sent.get(name) === digest) continue;
      this.#sent.delete(name);
      const path = name.split("/").map(encodeURIComponent).join("/");
      await call("PUT", `uploads/${this.#id}/${path}`, await contentOf(digest));
      this.#sent.set(name, digest);
    }
    return `?upload=${this.#id}`;
  }
}

/** For the artwork of this tab's jobs. */
const artwork = new Upload();
addEventListener("pagehide", () => artwork.remove());

/** @param {FileList} files its artwork @param {string} body @returns {Promise<Status>} */
export async function postJob(files, body) {
  return (await artwork.with(files, (query) => call("POST", `jobs${query}`, body))).json();
}
