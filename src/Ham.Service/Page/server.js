// @ts-check
// Requests to the server. The browser adds the access token, which it asked for as a password.

/** Without any user name and password of the page's address, which fetch refuses. */
const base = location.origin + location.pathname;

/** Throws the server's reason if it refuses. @param {string} path @param {RequestInit} [options] */
export async function request(path, options) {
  let response;
  try {
    response = await fetch(new URL(path, base), options);
  } catch {
    const hint = options?.body ? ' If the files are large, they may be over its upload limit.' : '';
    throw new Error(`The server did not answer.${hint}`);
  }
  if (!response.ok) {
    const problem = await response.json().catch(() => ({}));
    throw new Error(problem.detail ?? `The server answered with status ${response.status}.`);
  }
  return response;
}

/** @param {string} path @param {RequestInit} [options] */
export async function requestJson(path, options) {
  return (await request(path, options)).json();
}
