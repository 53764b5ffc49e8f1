/** The text of one file at a time. Each file keeps its own history of changes. */

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, Transaction } from "@codemirror/state";
import { drawSelection, EditorView, highlightActiveLine, keymap, lineNumbers, type ViewUpdate } from "@codemirror/view";
import type { Message } from "../engine/protocol.ts";
import { remedyOf } from "../engine/remedies.ts";
import { asUtf8, encode, MANIFEST } from "../project/files.ts";
import type { Studio } from "../studio.ts";
import { byId, sentence } from "../ui/dom.ts";
import { highlighting } from "./modes.ts";
import { findQuote, type Place, spanOf } from "./places.ts";

const CARRIAGE_RETURN = 13;

/** Marks a change that the project already has. Undoing in the editor undoes only what was typed there. */
const FROM_PROJECT = Transaction.addToHistory.of(false);

/** One replacement, as small as can be, so that the cursor and the scrolling stay. */
function difference(old: string, text: string): { from: number; to: number; insert: string } {
  const most = Math.min(old.length, text.length);
  let start = 0;
  while (start < most && old[start] === text[start]) start++;
  let end = 0;
  while (start + end < most && old.at(-1 - end) === text.at(-1 - end)) end++;
  return { from: start, to: old.length - end, insert: text.slice(start, text.length - end) };
}

/**
 * Dictation and tablet keyboards can insert line breaks as text. Left to the browser, those are read back wrongly in a
 * long file, and two lines elsewhere are joined.
 */
const LINES_AS_TEXT = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view): boolean {
    if (inputType !== "insertText" || !data?.includes("\n")) return false;
    view.dispatch(view.state.replaceSelection(data), { scrollIntoView: true, userEvent: "input.type" });
    return true;
  },
});

export class Editor {
  private readonly view = new EditorView({ parent: byId("editor") });
  private readonly states = new Map<string, EditorState>();
  private path = "";
  /** The content that the view shows. */
  private bytes: Uint8Array | undefined;
  /** Counts the files asked for, as one that must be decoded may come after a later one. */
  private requests = 0;

  constructor(private readonly studio: Studio) {
    studio.on(["replaced"], () => {
      this.states.clear();
      this.path = "";
      this.bytes = undefined;
    });
    studio.on(["files"], () => {
      const bytes = studio.files.get(this.path);
      if (!bytes || bytes !== this.bytes) void this.load(bytes ? this.path : MANIFEST);
    });
    studio.on(["set"], () => this.mark());
  }

  async open(place: Place, takesFocus: boolean): Promise<void> {
    if (!this.studio.files.has(place.file) || !(await this.load(place.file))) return;
    const { doc } = this.view.state;
    const span = spanOf(doc, place.line, place.columns ?? [1, 1]);
    const word = place.quote && findQuote(doc, doc.lineAt(span.from).from, place.quote);
    const { from, to } = word ?? span;
    // Typing over a word would take the chords within it along.
    const anchor = word && /[[<]/.test(doc.sliceString(from, to)) ? to : from;
    const effects = EditorView.scrollIntoView(from, { y: takesFocus ? "center" : "start" });
    this.view.dispatch({ selection: { anchor, head: to }, effects });
    if (takesFocus) this.view.focus();
  }

  /** Where the user is typing, and in an ABC file the line where that tune starts. */
  cursor(): (Place & { tuneLine: number }) | undefined {
    if (!this.view.hasFocus) return undefined;
    const { doc, selection } = this.view.state;
    const line = doc.lineAt(selection.main.head).number;
    let tuneLine = /\.abc$/i.test(this.path) ? line : 0;
    while (tuneLine > 0 && !doc.line(tuneLine).text.startsWith("X:")) tuneLine--;
    return { file: this.path, line, tuneLine };
  }

  private async load(path: string): Promise<boolean> {
    const request = ++this.requests;
    const bytes = this.studio.files.get(path) ?? new Uint8Array();
    const text = asUtf8(bytes) ?? (await this.studio.text(path));
    if (request !== this.requests) return false;
    if (path !== this.path) {
      this.states.set(this.path, this.view.state);
      this.view.setState(this.states.get(path) ?? this.newState(path, text));
      this.path = path;
      byId("file-name").textContent = path;
    }
    this.bytes = bytes;
    const old = this.view.state.doc.toString();
    if (old !== text) this.view.dispatch({ changes: difference(old, text), annotations: FROM_PROJECT });
    this.mark();
    return true;
  }

  private newState(path: string, doc: string): EditorState {
    const extensions = [
      lintGutter(),
      lineNumbers(),
      history(),
      drawSelection(),
      highlightActiveLine(),
      highlighting(path, doc),
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      EditorView.lineWrapping,
      LINES_AS_TEXT,
      EditorView.contentAttributes.of({ "aria-label": "The file’s text" }),
      EditorView.updateListener.of((update) => this.keep(update)),
    ];
    return EditorState.create({ doc, extensions });
  }

  private keep(update: ViewUpdate): void {
    if (
      !update.docChanged ||
      update.transactions.every((change) => change.annotation(Transaction.addToHistory) === false)
    )
      return;
    const text = update.state.doc.toString();
    const isFromWindows = this.bytes?.includes(CARRIAGE_RETURN);
    this.bytes = encode(isFromWindows ? text.replaceAll("\n", "\r\n") : text);
    this.studio.edit(this.path, update.startState.doc.toString(), text, this.bytes);
  }

  /** Messages about an older text would stand in the wrong places. */
  private mark(): void {
    if (this.studio.isBusy) return;
    const { state } = this.view;
    const diagnostic = (message: Message): Diagnostic => ({
      ...spanOf(state.doc, message.line ?? 1, message.span ?? undefined),
      severity: message.severity === "note" ? "info" : message.severity,
      message: `${sentence(message.text)} ${sentence(remedyOf(message))}`,
    });
    const own = this.studio.outcome.messages.filter((message) => message.file === this.path);
    this.view.dispatch(setDiagnostics(state, own.map(diagnostic)));
  }
}
