// Asking the server. `navigator.onLine` stays true when it is gone, so only an answer counts.

export const ROOT = String(document.documentElement.dataset.root);

export class NoSignal extends Error {
  message = "This needs signal. What you typed is kept here.";
}

/** Another page answered for the server: a proxy's sign-in, or a motel's Wi-Fi. */
export class Intercepted extends NoSignal {}

export class TooLarge extends Error {
  message = "It is too large for the server's proxy. An admin can raise that limit.";
}

export class Refused extends Error {
  /**
   * @param {number} status
   * @param {{error: string, fields?: Faults, ended?: boolean, revoked?: boolean}} reply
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
 * What it means when an answer is not Beltcheck's own.
 * @param {Response} response
 */
function strangerIn({ status }) {
  if (status === 413) return new TooLarge();
  const isOutage = status >= 500 || [400, 408, 429].includes(status);
  return isOutage ? new NoSignal() : new Intercepted();
}

/**
 * The JSON of a good reply.
 * @param {string} path
 * @param {RequestInit} options
 */
export async function ask(path, options = {}, seconds = 30) {
  const signal = AbortSignal.timeout(seconds * 1000);
  const sending = fetch(`${ROOT}/api/v1${path}`, { ...options, redirect: "manual", signal });
  const response = await sending.catch(noSignal);
  if (!response.headers.get("Content-Type")?.includes("json")) throw strangerIn(response);
  const reply = await response.json().catch(noSignal);
  if (response.ok) return reply;
  throw reply?.fields ? new Refused(response.status, reply) : strangerIn(response);
}

/** Who the server takes this phone for. It is asked once, and only if there is need. */
export class Session {
  /** @param {boolean} relay send others' work too */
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
   * @param {Record<string, string>} [more] headers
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
   * An item counts as answered only when the reply repeats its id.
   * @param {string} path
   * @param {string} name that of the list
   * @param {{id: string}[]} items
   */
  async sendAll(path, name, items) {
    const reply = await this.send("POST", path, JSON.stringify({ [name]: items }));
    return items.every(({ id }, at) => reply?.items?.[at]?.id === id) ? reply.items : noSignal();
  }
}

/**
 * A change that cannot wait in the outbox.
 * @param {string} method
 * @param {string} path
 * @param {object} body
 */
export async function change(method, path, body) {
  const { csrf_token } = await ask("/me", {}, 8);
  return ask(path, { method, body: JSON.stringify(body), headers: { "X-CSRFToken": csrf_token } });
}
