import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const PROGRAM = process.env.SNUG_PROGRAM ?? fileURLToPath(new URL("../../../build/snug", import.meta.url));

/** No test waits for time to pass, so this is only how long a broken one takes to say so. */
export const PATIENCE = Number(process.env.SNUG_PATIENCE_MS ?? 90_000);

/**
 * @template T
 * @param {() => T | Promise<T>} look
 * @returns {Promise<NonNullable<T>>}
 */
export async function until(look) {
  for (const end = Date.now() + PATIENCE; Date.now() < end; await sleep(30)) {
    const found = await look();
    if (found) return found;
  }
  throw new Error(`Waited in vain for ${look}`);
}

/** Items of many sizes, whose best layout on a roll of 1000 no search can prove. @param {number} count */
export function hardJob(count) {
  let seed = 1;
  const side = () => 31 + ((seed = (seed * 48271) % 2147483647) % 170);
  const items = Array.from({ length: count }, (_, at) => ({ id: `part ${at + 1}`, width: side(), height: side() }));
  return { unit: "mm", media: [{ kind: "roll", width: 1000 }], items };
}

/** A `snug serve` of the test's own, on a free port of loopback. */
export class Server {
  url = "";
  /** For the test's files. */ folder = mkdtempSync(join(tmpdir(), "snug-web-test-"));
  /** The server's TMPDIR. */ temporary = mkdtempSync(join(this.folder, "tmp-"));

  /** @param {string[]} flags */
  constructor(flags) {
    this.flags = flags;
    const [child, exited] = this.#spawn("0");
    this.process = child;
    this.exited = exited;
  }

  /** @param {string[]} flags */
  static async start(...flags) {
    const server = new Server(flags);
    await server.#listening();
    return server;
  }

  /** Kills it, and starts another at its address. */
  async restart() {
    this.process.kill("SIGKILL");
    await this.exited;
    [this.process, this.exited] = this.#spawn(new URL(this.url).port);
    await this.#listening();
  }

  /** @param {string} port */
  #spawn(port) {
    const env = { ...process.env, TMPDIR: this.temporary, SNUG_TOKEN: "" };
    const child = spawn(PROGRAM, ["serve", "--port", port, ...this.flags], {
      env,
      stdio: ["ignore", "pipe", "ignore"],
    });
    return /** @type {const} */ ([child, once(child, "exit")]);
  }

  async #listening() {
    const [line] = await Promise.race([once(this.process.stdout, "data"), this.exited]);
    this.url = String(line).trim();
    if (!this.url.startsWith("http://127.0.0.1:")) throw new Error(`snug serve did not start: ${line}`);
  }

  async end() {
    this.process.kill("SIGTERM");
    await this.exited;
    rmSync(this.folder, { recursive: true });
  }

  /**
   * @param {string} method
   * @param {string} path below /api/v1/, sent as it is
   * @param {object | string | Buffer} [content]
   * @param {Record<string, string>} [headers]
   */
  async call(method, path, content, headers) {
    const body = typeof content === "object" && !Buffer.isBuffer(content) ? JSON.stringify(content) : content;
    const signal = AbortSignal.timeout(PATIENCE);
    const sent = request(this.url, { method, path: `/api/v1/${path}`, headers, signal, agent: false }).end(body);
    const response = /** @type {import("node:http").IncomingMessage} */ ((await once(sent, "response"))[0]);
    const chunks = [];
    for await (const chunk of response) chunks.push(chunk);
    const text = Buffer.concat(chunks).toString();
    const json = response.headers["content-type"] === "application/json" ? JSON.parse(text) : undefined;
    return { status: response.statusCode, headers: response.headers, text, json };
  }

  /** All events of a job, once it has ended. @param {string} id */
  async events(id) {
    const { text } = await this.call("GET", `jobs/${id}/events`);
    return [...text.matchAll(/^event: (\w+)\ndata: (.*)$/gm)].map(([, name, data]) => ({ name, ...JSON.parse(data) }));
  }

  /** Runs a job to its end. @param {object} submission @param {string} [query] */
  async solve(submission, query = "") {
    const { status, json, text } = await this.call("POST", `jobs${query}`, submission);
    if (status !== 202) throw new Error(text);
    const events = await this.events(json.id);
    return { id: String(json.id), events, result: (await this.call("GET", `jobs/${json.id}/result.json`)).json };
  }

  /** Runs the command line in the test's folder. @param {string[]} words */
  snug(...words) {
    return execFileSync(PROGRAM, words, { cwd: this.folder, encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28 });
  }

  /** The memory that the server has taken for itself, in kB. */
  memory() {
    return Number(/RssAnon:\s*(\d+)/.exec(readFileSync(`/proc/${this.process.pid}/status`, "utf8"))?.[1]);
  }

  /** What the server keeps on disk, a folder for each job and upload. */
  kept() {
    return readdirSync(this.temporary).flatMap((root) => readdirSync(join(this.temporary, root)));
  }

  /** The processes that the server has started. */
  children() {
    const parentOf = (/** @type {string} */ id) => {
      try {
        return Number(/PPid:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))?.[1]);
      } catch {
        return undefined;
      }
    };
    return readdirSync("/proc")
      .filter((name) => /^\d+$/.test(name) && parentOf(name) === this.process.pid)
      .map(Number);
  }
}
