/**
 * The project in the browser's storage.
 *
 * Version 1 is the IndexedDB database `broadside` with one store, `files`, from each path to its bytes. A later
 * version must migrate this one in `upgrade`.
 */

import { changesBetween, type Files } from "./files.ts";

const DATABASE = "broadside";
const VERSION = 1;
const FILES = "files";

function upgrade(database: IDBDatabase, from: number): void {
  if (from < 1) database.createObjectStore(FILES);
}

function answer<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** The tab that was opened last does the storing, so that two tabs never mix their books. */
function takeOver(onLoss: () => void): Promise<void> {
  if (!navigator.locks) return Promise.resolve();
  return new Promise((granted) => {
    const hold = (): Promise<never> => new Promise(() => granted());
    navigator.locks.request(DATABASE, { steal: true }, hold).catch((failure: DOMException) => {
      if (failure.name === "AbortError") onLoss();
      granted();
    });
  });
}

export class Store {
  /** What the database holds once all writing has succeeded. Unknown after a failure. */
  private kept: Files | undefined;

  private constructor(private readonly database: IDBDatabase) {}

  /** Throws a `VersionError`, and changes nothing, if a later release has stored a book. */
  static async open(onLoss: () => void): Promise<Store> {
    let database: IDBDatabase | undefined;
    const giveUp = (): void => {
      database?.close();
      onLoss();
    };
    await takeOver(giveUp);
    const request = indexedDB.open(DATABASE, VERSION);
    request.onupgradeneeded = (event) => upgrade(request.result, event.oldVersion);
    database = await answer(request);
    database.onversionchange = giveUp;
    return new Store(database);
  }

  async load(): Promise<Files> {
    const store = this.database.transaction(FILES).objectStore(FILES);
    const [paths, contents] = await Promise.all([answer(store.getAllKeys()), answer(store.getAll())]);
    this.kept = new Map(paths.map((path, index) => [String(path), contents[index]]));
    return this.kept;
  }

  /** All or nothing. */
  async save(files: Files): Promise<void> {
    try {
      await this.write(files);
    } catch (failure) {
      this.kept = undefined;
      throw failure;
    }
  }

  private write(files: Files): Promise<void> {
    const transaction = this.database.transaction(FILES, "readwrite");
    const store = transaction.objectStore(FILES);
    try {
      if (!this.kept) store.clear();
      for (const [path, bytes] of changesBetween(this.kept ?? new Map(), files)) {
        if (bytes) store.put(bytes, path);
        else store.delete(path);
      }
    } catch (failure) {
      transaction.abort();
      throw failure;
    }
    this.kept = files;
    // The tab may be closed before the browser would commit by itself.
    transaction.commit();
    return new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve();
      transaction.onabort = () => reject(transaction.error);
    });
  }
}
