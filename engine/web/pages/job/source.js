/** @import { DraftItem, Fields, FileList, Reading } from "../core/types.js" */
import { askForJob } from "../core/api.js";
import { Upload } from "../core/files.js";
import { isWhole } from "./adopting.js";
import { draft } from "./draft.js";
import { convertedJob } from "./units.js";

export const PARTS = /\.(pdf|ai|png|jpe?g|tiff?|svg|dxf)$/i;

/** Only the last source holds files on the server. */
const upload = new Upload();
addEventListener("pagehide", () => upload.remove());

/** Something that the user has brought in, and what they have said of how to read it. The server does the reading. */
export class Source {
  /** @type {Fields} */ options = {};
  /** @type {Record<string, string>} */ resolutions = {};
  /** Those that its last reading gave. @type {DraftItem[]} */ rows = [];

  /** @param {{ title: string, text?: string, files?: FileList, fromFolder?: boolean }} content files are named by their paths in the drop */
  constructor({ title, text, files = {}, fromFolder = false }) {
    this.title = title;
    this.text = text;
    this.files = files;
    this.fromFolder = fromFolder;
    if (draft.job.duplex) this.options.duplex = draft.job.duplex;
  }

  /** Several pieces of artwork without a list or a folder, of which none can name the job. */
  get loose() {
    const paths = Object.keys(this.files);
    return !this.fromFolder && paths.length > 1 && paths.every((path) => PARTS.test(path));
  }

  /** A whole job keeps its own unit. Items that join the current job take that job's. @returns {Promise<Reading>} */
  async read() {
    const { unit } = draft.job;
    const own = await this.#ask(this.options);
    if (isWhole(own.job) || (unit === "mm" && own.job.unit === "mm")) return own;
    if (this.options.unit) return { ...own, job: await convertedJob(own.job, unit) };
    return this.#ask({ ...this.options, unit });
  }

  /** @param {Fields} options */
  #ask(options) {
    if (this.text !== undefined) return askForJob("read", { text: this.text, options });
    const files = [...new Set(Object.keys(this.files).map((path) => path.split("/")[0]))];
    const request = { files, from_folder: this.fromFolder, resolutions: this.resolutions, options };
    // A list must not find a file of an earlier drop.
    if (upload.holdsOtherThan(this.files)) upload.remove();
    return upload.with(this.files, (query) => askForJob(`read${query}`, request));
  }
}
