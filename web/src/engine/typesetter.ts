/** The engine as the page sees it. The page keeps all that matters, so a worker that dies is simply replaced. */

import { changesBetween, type Files, MANIFEST } from "../project/files.ts";
import type { Outcome, Progress } from "./protocol.ts";
import { Death, Thread } from "./thread.ts";

export interface Order {
  files: Files;
  edition: string | undefined;
}

export class Typesetter {
  private thread: Thread;
  private queue: Promise<unknown> = Promise.resolve();
  /** The files that the worker has. */
  private sent: Files = new Map();
  /** What the pages are made from. */
  private lastGood: Order | undefined;
  private hasPages = false;

  constructor(private readonly onProgress: (progress: Progress) => void) {
    this.thread = new Thread(onProgress);
  }

  typeset(order: Order): Promise<Outcome> {
    return this.inTurn(() => this.set(order));
  }

  survey(files: Files): Promise<Outcome> {
    return this.inTurn(() => this.thread.call("survey", [...files]));
  }

  decode(bytes: Uint8Array, encoding: string, language: string): Promise<string> {
    return this.inTurn(() => this.thread.call("decode", bytes, encoding, language));
  }

  svg(page: number): Promise<string | undefined> {
    return this.withPages(() => this.thread.call("svg", page));
  }

  pdf(): Promise<Uint8Array> {
    return this.withPages(() => this.thread.call("pdf"));
  }

  private async set(order: Order): Promise<Outcome> {
    const changes = changesBetween(this.sent, order.files);
    this.sent = order.files;
    const outcome = await this.thread.call("typeset", changes, MANIFEST, order.edition);
    if (outcome.book) {
      this.lastGood = order;
      this.hasPages = true;
    }
    return outcome;
  }

  private withPages<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.inTurn(async () => {
      if (!this.hasPages && this.lastGood) await this.set(this.lastGood);
      return work();
    });
  }

  /** Work that kills two workers is given up. */
  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const attempt = (): Promise<Result> => work().catch((failure: unknown) => this.recover(failure));
    const again = (failure: unknown): Promise<Result> =>
      failure instanceof Death ? attempt() : Promise.reject(failure);
    const result = this.queue.then(attempt).catch(again);
    this.queue = result.catch(() => {});
    return result;
  }

  private recover(failure: unknown): never {
    if (failure instanceof Death) {
      this.thread = new Thread(this.onProgress);
      this.sent = new Map();
      this.hasPages = false;
    }
    throw failure;
  }
}
