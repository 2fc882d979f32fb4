// The line to the gateway: it keeps the latest of each document, reconnects, and sends commands.

/** @import { Documents } from "./documents.d.ts" */
/** @typedef {"connecting" | "live" | "lost" | "refused" | "crowded"} LineState */

const API = "api/v1/";
const TOKEN_KEY = "ergoswarm-token";
const BETWEEN_TRIES_MS = 700;
const LONGEST_SILENCE_MS = 3500; // The gateway says something every second.
const LONGEST_COMMAND_MS = 6000;

/** Moves a token out of the address, where onlookers and the history would see it. */
function takeToken() {
  const given = new URLSearchParams(location.hash.slice(1)).get("token");
  if (given !== null) {
    sessionStorage.setItem(TOKEN_KEY, given);
    history.replaceState(null, "", location.pathname);
  }
  return sessionStorage.getItem(TOKEN_KEY) ?? "";
}

export class Line {
  /** @type {Partial<Documents>} */
  latest = {};
  /** @type {LineState} */
  state = "connecting";
  heardAt = performance.now();
  #events = new EventTarget();
  #token = takeToken();
  #attempt = new AbortController();

  constructor() {
    addEventListener("hashchange", () => this.useToken(takeToken()));
  }

  get mayCommand() {
    return this.state === "live" && !!this.latest.access?.may_command && !this.latest.team?.over;
  }

  /** @param {string} token */
  useToken(token) {
    sessionStorage.setItem(TOKEN_KEY, (this.#token = token));
    this.#attempt.abort();
  }

  /**
   * Calls back with each new one, and at once if there is one already.
   * @template {keyof Documents} Name
   * @param {Name} name
   * @param {(document: Documents[Name]) => void} callback
   */
  on(name, callback) {
    const tell = () => {
      const document = this.latest[name];
      if (document) callback(document);
    };
    this.#events.addEventListener(name, tell);
    tell();
  }

  /** Calls back now, and whenever the state or what may be done changes. @param {() => void} callback */
  onState(callback) {
    this.#events.addEventListener("state", callback);
    callback();
  }

  async keepOpen() {
    for (;;) {
      this.#attempt = new AbortController();
      this.#enter(await this.#listen(this.#attempt).catch(() => /** @type {const} */ ("lost")));
      await new Promise((resume) => setTimeout(resume, BETWEEN_TRIES_MS));
    }
  }

  /** When a command that is given now lapses: before this page stops waiting for its answer. */
  deadlineS() {
    return (this.latest.team?.clock_s ?? 0) + LONGEST_COMMAND_MS / 1000 - 1;
  }

  /**
   * Throws an Error whose message is for the operator.
   * @param {string} command
   * @param {object} body
   * @param {number} notAfterS From deadlineS().
   */
  async send(command, body, notAfterS) {
    const response = await fetch(API + command, {
      method: "POST",
      headers: {
        ...this.#headers(),
        "Content-Type": "application/json",
        "Ergoswarm-Not-After": `${notAfterS}`,
      },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(LONGEST_COMMAND_MS),
    }).catch(() => {
      throw new Error("the gateway did not answer; look whether it is among the commands");
    });
    if (!response.ok) throw new Error((await response.json()).error);
  }

  #headers() {
    return { Authorization: `Bearer ${encodeURIComponent(this.#token)}` };
  }

  /**
   * Not an EventSource, which can neither send a header nor notice a line that has gone silent.
   * @param {AbortController} attempt
   * @returns {Promise<LineState>} Why it ended.
   */
  async #listen(attempt) {
    const giveUp = () => setTimeout(() => attempt.abort(), LONGEST_SILENCE_MS);
    let watchdog = giveUp();
    const response = await fetch(`${API}stream`, {
      headers: this.#headers(),
      signal: attempt.signal,
    });
    if (response.status === 401) return "refused";
    if (response.status === 429) return "crowded";
    if (!response.ok || !response.body) return "lost";

    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let unread = "";
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      clearTimeout(watchdog);
      watchdog = giveUp();
      this.heardAt = performance.now();
      const events = (unread + chunk.value).split("\n\n");
      unread = events.pop() ?? "";
      for (const event of events) this.#take(event);
    }
    return "lost";
  }

  /** @param {string} event */
  #take(event) {
    const [, name, json] = /^event: (\w+)\ndata: (.*)$/s.exec(event) ?? [];
    if (!name) return;
    Object.assign(this.latest, { [name]: JSON.parse(json) });
    this.#events.dispatchEvent(new Event(name));
    if (name === "team" && (this.state !== "live" || this.latest.team?.over)) this.#enter("live");
  }

  /** @param {LineState} state */
  #enter(state) {
    this.state = state;
    this.#events.dispatchEvent(new Event("state"));
  }
}
