// Makes requests to the server. `navigator.onLine` stays true when the server is unreachable, so
// only a reply proves that there is a connection.

import { _ } from "../text.js";

export const ROOT = String(document.documentElement.dataset.root);

export class NoSignal extends Error {
  message = _("This needs signal. What you typed is kept here.");
}

/** Something else answered in place of the server, such as a proxy's sign-in or a motel's Wi-Fi. */
export class Intercepted extends NoSignal {}

export class TooLarge extends Error {
  message = _("It is too large for the server's proxy. An admin can raise that limit.");
}

export class Refused extends Error {
  /**
   * @param {number} status
   * @param {{error: string, fields?: FieldErrors, ended?: boolean, revoked?: boolean}} reply
   */
  constructor(status, reply) {
    super(reply.error);
    this.status = status;
    this.fields = reply.fields ?? {};
    this.ended = reply.ended;
    this.revoked = reply.revoked;
  }
}

/** @returns {never} */
function noSignal() {
  throw new NoSignal();
}

/**
 * Returns the error for a response that did not come from Beltcheck itself.
 * @param {Response} response
 */
function errorForForeignReply({ status }) {
  if (status === 413) return new TooLarge();
  const isOutage = status >= 500 || [400, 408, 429].includes(status);
  return isOutage ? new NoSignal() : new Intercepted();
}

/**
 * Calls the API and returns the JSON reply. Throws NoSignal, TooLarge or Refused on failure.
 * @param {string} path
 * @param {RequestInit} options
 */
export async function ask(path, options = {}, seconds = 30) {
  const signal = AbortSignal.timeout(seconds * 1000);
  const sending = fetch(`${ROOT}/api/v1${path}`, { ...options, redirect: "manual", signal });
  const response = await sending.catch(noSignal);
  if (!response.headers.get("Content-Type")?.includes("json")) throw errorForForeignReply(response);
  const reply = await response.json().catch(noSignal);
  if (response.ok) return reply;
  throw reply?.fields ? new Refused(response.status, reply) : errorForForeignReply(response);
}

/** Sends the requests of one sync. The user and CSRF token are fetched once, when first needed. */
export class Session {
  /** @param {boolean} relay whether to send other users' entries too */
  constructor(relay) {
    this.relay = relay;
    /** @type {Promise<{me: Me, csrf_token: string}> | undefined} */
    this.asking = undefined;
  }

  async who() {
    this.asking ??= ask("/me");
    const reply = await this.asking;
    return reply?.me ? reply : noSignal();
  }

  /**
   * @param {string} method
   * @param {string} path
   * @param {BodyInit | undefined} body
   * @param {Record<string, string>} [more] extra headers
   */
  async send(method, path, body, more) {
    const headers = {
      "X-CSRFToken": (await this.who()).csrf_token,
      "X-Relayed": this.relay ? "yes" : "",
      "X-Phone-Clock": new Date().toISOString(),
      ...more,
    };
    return ask(path, { method, body, headers }, 120);
  }

  /**
   * Posts a list and returns an answer for each item. Throws NoSignal unless the reply repeats
   * every id.
   * @param {string} path
   * @param {string} name the list's key in the request body
   * @param {{id: string}[]} items
   */
  async sendAll(path, name, items) {
    const reply = await this.send("POST", path, JSON.stringify({ [name]: items }));
    return items.every(({ id }, at) => reply?.items?.[at]?.id === id) ? reply.items : noSignal();
  }
}

/**
 * Sends a change straight to the server, for actions that cannot wait in the outbox.
 * @param {string} method
 * @param {string} path
 * @param {object} body
 */
export async function change(method, path, body) {
  const { csrf_token } = await ask("/me", {}, 8);
  return ask(path, { method, body: JSON.stringify(body), headers: { "X-CSRFToken": csrf_token } });
}
