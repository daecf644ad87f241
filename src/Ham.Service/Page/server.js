// @ts-check
// Requests to the server. The browser adds the access token, which it asked for as a password.

/** Without any user name and password of the page's address, which fetch refuses. */
const base = location.origin + location.pathname;

/** Throws the server's reason if it refuses, with the status as the cause. @param {string} path @param {RequestInit} [options] */
export async function request(path, options) {
  let response;
  try {
    response = await fetch(new URL(path, base), options);
  } catch {
    const wasCutOff = options?.body && !options.signal?.aborted && await isUp();
    throw new Error(wasCutOff ? 'The server broke off the upload. The files may be over its upload limit.' : 'The server did not answer. Is it running?');
  }
  if (!response.ok) {
    const problem = await response.json().catch(() => ({}));
    throw new Error(problem.detail ?? `The server answered with status ${response.status}.`, { cause: response.status });
  }
  return response;
}

/** @param {string} path @param {RequestInit} [options] */
export async function requestJson(path, options) {
  return (await request(path, options)).json();
}

/** A browser reports an upload that was refused midway as it does a server that is down. */
function isUp() {
  return fetch(new URL('healthz', base)).then(() => true, () => false);
}
