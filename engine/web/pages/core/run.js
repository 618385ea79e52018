/** @import { Fault, Progress, Result, Status } from "./types.js" */
import { ApiError, LOST, call, events } from "./api.js";

/** A job on the server, followed as it goes. */
export class Run {
  /** @type {Result | undefined} */ result;
  /** @type {Fault | undefined} */ fault;
  /** @type {Progress[]} */ progress = [];
  headline = "";
  over = false;
  stopping = false;
  #seconds = 0;
  #started = 0;
  #dropped = false;
  #behind = false;
  /** @type {Promise<void> | undefined} */ #fetching;

  /** @param {Status} status @param {() => void} changed */
  constructor(status, changed) {
    this.status = status;
    this.changed = changed;
    this.ended = this.#follow();
  }

  get path() {
    return `jobs/${this.status.id}`;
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
    // If the server has gone, the events say so.
    await call("POST", `${this.path}/stop`).catch(() => {});
  }

  /** Frees what the job holds on the server. */
  async drop() {
    this.#dropped = true;
    this.changed = () => {};
    await this.#fetching;
    await call("DELETE", this.path).catch(() => {});
  }

  async #follow() {
    const clock = setInterval(() => this.changed(), 200);
    try {
      for await (const [name, data] of events(`${this.path}/events`)) this.#take(name, data);
      await this.#fetching;
      if (["queued", "running"].includes(this.status.state)) throw new ApiError(LOST);
      this.fault ??= this.status.error;
    } catch (error) {
      this.fault = error instanceof ApiError ? error.fault : LOST;
    }
    clearInterval(clock);
    this.over = true;
    this.changed();
  }

  /** @param {string} name @param {string} data */
  #take(name, data) {
    const event = JSON.parse(data);
    if (name === "end") this.status = event;
    if (name === "start") this.#started = performance.now();
    if (name === "progress") this.progress.push(event);
    if (event.seconds !== undefined) {
      this.#seconds = Math.max(this.#seconds, event.seconds);
      this.#started = Math.min(this.#started, performance.now() - 1000 * event.seconds);
    }
    if (name !== "result") return;
    this.headline = event.headline;
    this.#behind = true;
    this.#fetching ??= this.#catchUp().finally(() => (this.#fetching = undefined));
  }

  /** Layouts that come faster than they can be fetched are skipped, but never the last. */
  async #catchUp() {
    try {
      while (this.#behind && !this.#dropped) {
        this.#behind = false;
        this.result = await (await call("GET", `${this.path}/result.json`)).json();
        this.changed();
      }
    } catch (error) {
      this.fault = error instanceof ApiError ? error.fault : LOST;
    }
  }
}
