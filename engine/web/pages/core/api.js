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

/** @param {string} method @param {string} path @param {Blob | object} [content] */
export async function call(method, path, content) {
  const token = recall("token", "");
  const body = content instanceof Blob || content === undefined ? content : JSON.stringify(content);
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

/** Asks for a job, and keeps its numbers as they are written. @param {string} path @param {object} request */
export async function askForJob(path, request) {
  const text = await (await call("POST", path, request)).text();
  const tokens = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
  return /** @type {Reading} */ (
    JSON.parse(text.replace(tokens, (token) => (token[0] === '"' ? token : `"${token}"`)))
  );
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
