/** Runs the engine, one request at a time. */

import initialise, { decode, Engine } from "../../generated/engine.js";
import address from "../../generated/engine_bg.wasm?url";
import { reasonOf } from "../failure.ts";
import { reply } from "./host.ts";
import type { Calls, Change, Outcome, Request } from "./protocol.ts";

declare const ENGINE_BYTES: number;

async function download(): Promise<Blob> {
  const response = await fetch(address);
  if (!response.ok || !response.body) throw new Error("the typesetter could not be loaded");
  let loaded = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream): void {
      loaded += chunk.length;
      reply({ kind: "progress", progress: { work: "loading", share: loaded / ENGINE_BYTES } });
      stream.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(counter)).blob();
}

function typeset(engine: Engine, changes: Change[], input: string, edition?: string): Outcome {
  for (const [name, content] of changes) engine.put(name, content);
  return JSON.parse(engine.typeset(input, edition));
}

function survey(files: Change[]): Outcome {
  const engine = new Engine();
  const outcome = typeset(engine, files, ".");
  engine.free();
  for (const found of [...(outcome.book?.songs ?? []), ...outcome.messages]) {
    found.file &&= found.file.replace(/^\.\//, "");
  }
  return outcome;
}

async function start(): Promise<Calls> {
  await initialise({ module_or_path: await (await download()).arrayBuffer() });
  const engine = new Engine();
  return {
    typeset: (changes, input, edition) => typeset(engine, changes, input, edition),
    survey,
    svg: (page) => engine.svg(page),
    pdf: () => engine.pdf(),
    decode,
  };
}

/** The browser tells nobody when it ends a worker, but it does release the worker's locks. */
function showLife(): void {
  const lock = `worker ${Math.random()}`;
  void navigator.locks?.request(lock, () => {
    reply({ kind: "alive", lock });
    return new Promise<never>(() => {});
  });
}

const calls: Promise<Calls> = start();
showLife();

addEventListener("message", async ({ data }: MessageEvent<Request>): Promise<void> => {
  try {
    reply({ kind: "result", value: Reflect.apply((await calls)[data.name], undefined, data.values) });
  } catch (thrown) {
    // The engine throws its own refusals as strings. After anything else its memory cannot be trusted.
    if (typeof thrown === "string") reply({ kind: "refusal", reason: thrown });
    else reply({ kind: "death", reason: reasonOf(thrown) });
  }
});
