/** @import { Fault, Progress, Result, SavedRun } from "./types.js" */
import { ApiError, LOST, call, events, isFault } from "./api.js";
import { postJob } from "./files.js";

const PAUSE_MS = 1000;

/** A job on the server, followed as it goes. Its result stays in the browser, whatever becomes of the server. */
export class Run {
  /** @type {Result | undefined} */ result;
  /** @type {Fault | undefined} */ fault;
  /** @type {Progress[]} */ progress = [];
  headline = "";
  over = false;
  stopping = false;
  reconnecting = false;
  /** The server no longer knew the job before its search had ended. */ abandoned = false;
  /** Another tab started it, and only that one may end it. */ borrowed = false;
  /** It comes from a file. */ opened = false;
  #text = "";
  #seconds = 0;
  #started = 0;
  #dropped = false;
  #behind = false;
  /** Artwork has come since the server was given the job. */ #lacksArtwork = false;
  /** The id by which the server knows the job, if it does. */ #id;
  /** @type {Promise<void> | undefined} */ #fetching;
  /** @type {Promise<void> | undefined} */ #restoring;

  /** @param {SavedRun} saved a new one has only its status and its origin @param {() => void} changed */
  constructor({ status, origin, text, seconds = 0, ...rest }, changed) {
    this.status = status;
    this.origin = origin;
    this.changed = changed;
    Object.assign(this, rest);
    this.#seconds = seconds;
    this.#id = this.over ? "" : status.id;
    if (text) this.#takeResult(text);
    if (!this.over) this.#follow();
  }

  /** @returns {SavedRun} */
  get saved() {
    const { status, origin, headline, over, abandoned, opened, fault } = this;
    return { status, origin, headline, over, abandoned, opened, fault, text: this.#text, seconds: this.seconds };
  }

  get waiting() {
    return !this.over && this.#started === 0;
  }

  get seconds() {
    return this.over || this.waiting ? this.#seconds : (performance.now() - this.#started) / 1000;
  }

  async stop() {
    this.stopping = true;
    this.changed();
    // If the connection is down, it is asked again once that is back.
    if (!this.reconnecting) await call("POST", `jobs/${this.#id}/stop`).catch(() => {});
  }

  /** Frees what the job holds on the server. Its result can still be shown and downloaded. */
  async release() {
    this.#dropped = true;
    const id = this.#id;
    if (this.#fetching) await this.#fetching;
    this.#id = "";
    if (id && !this.borrowed) await call("DELETE", `jobs/${id}`).catch(() => {});
  }

  /** One of its outputs. A server that has forgotten the job is given the result again. @param {string} name with its query */
  async file(name) {
    const fetchIt = async () => {
      while (this.#restoring || !this.#id || (this.over && this.#lacksArtwork)) {
        await (this.#restoring ??= this.#restore().finally(() => (this.#restoring = undefined)));
      }
      return call("GET", `jobs/${this.#id}/${name}`);
    };
    return fetchIt().catch((error) => {
      if (!isFault(error, "not_found")) throw error;
      this.#id = "";
      return fetchIt();
    });
  }

  /** Makes the next output use the artwork that the browser holds by then. */
  renewArtwork() {
    this.#lacksArtwork = true;
  }

  async #restore() {
    this.#lacksArtwork = false;
    await this.release();
    const body = `{"result": ${this.#text}}`;
    this.#id = (await postJob(this.origin.files, body)).id;
    this.borrowed = false;
  }

  async #follow() {
    const clock = setInterval(() => this.changed(), 200);
    const path = `jobs/${this.#id}/events`;
    while (!this.#dropped) {
      try {
        let ended = false;
        for await (const [name, data] of events(path)) ended = this.#take(name, data);
        await this.#fetching;
        if (ended && !this.#behind) break;
      } catch (error) {
        this.abandoned = isFault(error, "not_found");
        if (error instanceof ApiError && !["not_found", LOST.code, "busy", "failed"].includes(error.fault.code)) {
          this.fault = error.fault;
        }
        if (this.abandoned || this.fault) break;
      }
      this.reconnecting = true;
      await new Promise((done) => setTimeout(done, PAUSE_MS));
    }
    clearInterval(clock);
    if (this.abandoned) this.#id = "";
    this.fault ??= this.status.error;
    [this.over, this.reconnecting] = [true, false];
    this.changed();
  }

  /** Says whether this was the last event. @param {string} name @param {string} data */
  #take(name, data) {
    const event = JSON.parse(data);
    if (name === "status") {
      // Every stream starts from the job's beginning.
      const asked = this.stopping && this.reconnecting;
      [this.progress, this.reconnecting] = [[], false];
      if (asked) this.stop();
    }
    if (name === "end") this.status = event;
    if (name === "start") this.#started ||= performance.now();
    if (name === "progress") this.progress.push(event);
    if (event.seconds !== undefined) {
      this.#seconds = Math.max(this.#seconds, event.seconds);
      this.#started = Math.min(this.#started, performance.now() - 1000 * event.seconds);
    }
    if (name === "result") {
      this.headline = event.headline;
      this.#behind = true;
      this.#fetching ??= this.#catchUp().finally(() => (this.#fetching = undefined));
    }
    return name === "end";
  }

  /** @param {string} text */
  #takeResult(text) {
    this.result = JSON.parse(text);
    this.#text = text;
  }

  /** Layouts that come faster than they can be fetched are skipped, but never the last. */
  async #catchUp() {
    try {
      while (this.#behind && !this.#dropped) {
        this.#behind = false;
        this.#takeResult(await (await call("GET", `jobs/${this.#id}/result.json`)).text());
        this.changed();
      }
    } catch {
      this.#behind = true;
    }
  }
}
