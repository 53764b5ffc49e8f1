/** One worker, from its start to its death. */

import type { Calls, Progress, Reply } from "./protocol.ts";

export class Death extends Error {}

export class Thread {
  private readonly worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  private waiting: { resolve(value: unknown): void; reject(reason: Error): void } | undefined;
  private death: Death | undefined;

  constructor(private readonly onProgress: (progress: Progress) => void) {
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.hear(data);
    this.worker.onerror = (event) => this.die(event.message ?? "the typesetter could not be loaded");
  }

  /** The call before must have ended. */
  call<Name extends keyof Calls>(name: Name, ...values: Parameters<Calls[Name]>): Promise<ReturnType<Calls[Name]>> {
    if (this.death) return Promise.reject(this.death);
    return new Promise((resolve, reject) => {
      this.waiting = { resolve, reject };
      this.worker.postMessage({ name, values });
    });
  }

  private hear(reply: Reply): void {
    if (reply.kind === "alive") void navigator.locks.request(reply.lock, () => this.die("the browser ended it"));
    else if (reply.kind === "progress") this.onProgress(reply.progress);
    else if (reply.kind === "result") this.waiting?.resolve(reply.value);
    else if (reply.kind === "refusal") this.waiting?.reject(new Error(reply.reason));
    else this.die(reply.reason);
  }

  private die(reason: string): void {
    this.death ??= new Death(reason);
    this.worker.terminate();
    this.waiting?.reject(this.death);
  }
}
