/** Answers from the cache of one build. The next build's worker takes over once all tabs of this one are closed. */

/** The build puts these before the script. */
declare const BUILD: { name: string; files: string[] };

interface WorkerEvent extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

declare const clients: { claim(): Promise<void> };

const PREFIX = "broadside ";
const CACHE = PREFIX + BUILD.name;

async function install(): Promise<void> {
  // Only the files in assets/ change their names with their content.
  const request = (file: string): Request =>
    new Request(file, { cache: file.startsWith("assets/") ? "default" : "reload" });
  await (await caches.open(CACHE)).addAll(BUILD.files.map(request));
}

async function activate(): Promise<void> {
  const old = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(old.map((name) => caches.delete(name)));
  await clients.claim();
}

async function answer(request: Request): Promise<Response> {
  const cache = await caches.open(CACHE);
  const known = await cache.match(request.url.replace(/index\.html/, ""), { ignoreSearch: true, ignoreVary: true });
  if (known) return known;
  const response = await fetch(request);
  if (response.ok) await cache.put(request, response.clone()).catch(() => {});
  return response;
}

function on(type: string, listener: (event: WorkerEvent) => void): void {
  addEventListener(type, (event) => listener(event as WorkerEvent));
}

on("install", (event) => event.waitUntil(install()));
on("activate", (event) => event.waitUntil(activate()));
on("fetch", (event) => event.respondWith(answer(event.request)));
