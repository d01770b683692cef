// Feedback that follows the forms: it asks the server again shortly after what it depends on has changed.

import { request } from './analysis.js';
import { preview } from './server.js';

const PAUSE = 200;

export class Live {
  /** The latest answer, or {problem}; undefined before the first. */
  reply;
  busy = false;
  #sent;
  #timer;
  #stop;

  constructor(kind, onReply) {
    this.kind = kind;
    this.onReply = onReply;
  }

  /** Null settings mean that there is nothing to ask about. */
  follow(settings) {
    const next = settings && request(settings),
      sent = JSON.stringify(next);
    if (sent === this.#sent) return;
    this.#sent = sent;
    clearTimeout(this.#timer);
    this.#stop?.abort();
    this.busy = next !== null;
    if (next) this.#timer = setTimeout(() => this.#ask(next), this.reply ? PAUSE : 0);
    else this.reply = undefined;
  }

  async #ask(next) {
    const { signal } = (this.#stop = new AbortController());
    const reply = await preview(this.kind, next, signal).catch(error => ({
      problem: { ...error, error: error.message },
    }));
    if (signal.aborted) return;
    const before = this.reply;
    this.reply = reply;
    this.busy = false;
    this.onReply(before);
  }
}
