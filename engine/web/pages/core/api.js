/** @import { Fault, Reading } from "./types.js" */
import { recall } from "./storage.js";

export class ApiError extends Error {
  /** @param {Fault} fault */
  constructor(fault) {
    super(fault.message);
    this.fault = fault;
  }
}

export const LOST = { code: "unreachable", message: "The server does not answer. Is snug serve still running?" };

/** @param {unknown} error @param {string} code */
export function isFault(error, code) {
  return error instanceof ApiError && error.fault.code === code;
}

/** @param {string} method @param {string} path @param {Blob | string | object} [content] an object is sent as JSON */
export async function call(method, path, content) {
  const token = recall("token", "");
  const body = typeof content !== "object" || content instanceof Blob ? content : JSON.stringify(content);
  const headers = token ? { Authorization: `Bearer ${token}` } : undefined;
  const response = await fetch(`api/v1/${path}`, { method, headers, body, keepalive: method === "DELETE" }).catch(
    () => {
      throw new ApiError(LOST);
    },
  );
  if (response.ok) return response;
  const answer = await response.json().catch(() => ({}));
  throw new ApiError(answer.error ?? { code: "failed", message: `The server answered ${response.status}.` });
}

/** With a fourth decimal, a number such as 1.125 cannot be taken for a typed thousand. @param {string} number */
export function unmistakable(number) {
  return /^-?[1-9]\d{0,2}\.\d{3}$/.test(number) ? `${number}0` : number;
}

/**
 * Parses JSON, and keeps its numbers as texts, so that no decimal changes.
 * @param {string} text
 * @param {(number: string) => string} [tidy]
 */
export function parseExactly(text, tidy = String) {
  const tokens = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
  return JSON.parse(text.replace(tokens, (token) => (token[0] === '"' ? token : `"${unmistakable(tidy(token))}"`)));
}

/** @param {string} path @param {object} request @param {(number: string) => string} [tidy] @returns {Promise<Reading>} */
export async function askForJob(path, request, tidy) {
  return parseExactly(await (await call("POST", path, request)).text(), tidy);
}

/** Makes a function that starts each step only when those before it have ended. */
export function queue() {
  /** @type {Promise<unknown>} */ let last = Promise.resolve();
  /** @template T @param {() => T | Promise<T>} step @returns {Promise<T>} */
  return (step) => {
    const next = last.then(step);
    last = next.catch(() => {});
    return next;
  };
}

/**
 * The server-sent events at `path`, as names and data. EventSource could not send the token.
 * @param {string} path
 * @returns {AsyncGenerator<[string, string]>}
 */
export async function* events(path) {
  const reader = (await call("GET", path)).body?.pipeThrough(new TextDecoderStream()).getReader();
  let pending = "";
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    const blocks = (pending + chunk.value).split("\n\n");
    pending = blocks.pop() ?? "";
    for (const block of blocks) {
      const match = /event: (\w+)\ndata: (.*)$/s.exec(block);
      if (match) yield [match[1], match[2]];
    }
  }
}
