/** A refusal, with the fields of the silo's problem document. With no status, the silo did not answer. */
export class Refusal extends Error {
  constructor(message, status = null, line = null) {
    super(message);
    this.status = status;
    this.line = line;
  }
}

/** A query string, with its question mark, of the values that say something. */
export function queryOf(values) {
  const given = Object.entries(values).filter(([, value]) => value !== null && value !== undefined && value !== '');
  return given.length === 0 ? '' : `?${new URLSearchParams(given)}`;
}

/** Relative, so that a proxy may serve the dashboard below a path. */
export const urlOf = (path, query = {}) => `api/v1/${path}${queryOf(query)}`;

function unanswered() {
  throw new Refusal('the silo does not answer');
}

export async function send(method, path, { query, ...options } = {}) {
  const response = await fetch(urlOf(path, query), { method, ...options }).catch(unanswered);
  if (response.ok) return response;
  if (response.status === 401 && path !== 'session') {
    dispatchEvent(new Event('signedout'));
    throw new Refusal('your sign-in had ended; try again', 401);
  }

  const problem = await response.json().catch(() => ({}));
  throw new Refusal(problem.detail ?? `the server answered ${response.status}`, response.status, problem.line);
}

export async function call(method, path, options) {
  const response = await send(method, path, options);
  return response.status === 204 ? null : response.json().catch(unanswered);
}

/** crypto.randomUUID is missing from pages that are served without TLS. */
export const randomKey = () => crypto.getRandomValues(new Uint32Array(4)).join('-');
