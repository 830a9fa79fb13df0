// The editor of one language's text.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, indentService } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Annotation, EditorState } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  type ViewUpdate,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import type { Compilation, Language, Problem, Range } from "../api";
import { h, prose } from "../ui/dom";
import { colourMarks, highlight, layer, listingColouring, within } from "./layers";
import type { Mark, Surface, SurfaceEvents } from "./surface";

const LAYERS = { colours: layer(), lit: layer(), current: layer() };

/** Sets a change apart from the user's own. */
const loading = Annotation.define<true>();

/** A new line is indented like the one above, and deeper after an opening brace. */
const indentation = indentService.of((context, position) => {
  const above = context.lineAt(position, -1);
  const opens = above.text.trimEnd().endsWith("{") && !/^\s*}/.test(context.lineAt(position).text);
  return context.lineIndent(position, -1) + (opens ? context.unit : 0);
});

function explanation({ message, help }: Problem): HTMLElement {
  return h("div", {}, prose(message), help && h("div", { class: "muted" }, prose(`help: ${help}`)));
}

export class TextEditor implements Surface {
  readonly element = h("div", { class: "surface" });
  private readonly view: EditorView;

  constructor(
    language: Language,
    text: string,
    private readonly events: SurfaceEvents,
  ) {
    const extensions = [
      lintGutter(),
      lineNumbers(),
      EditorView.lineWrapping,
      history(),
      highlightSpecialChars(),
      bracketMatching(),
      closeBrackets(),
      // A quote often stands alone: in Lisp, and in Forth's `."`.
      EditorState.languageData.of(() => [{ closeBrackets: { brackets: ["(", "[", "{"] } }]),
      indentation,
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...searchKeymap, ...historyKeymap]),
      placeholder("Write a program, or choose an example."),
      Object.values(LAYERS).map(({ field }) => field),
      language.views.includes("tokens") ? [] : listingColouring,
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.updateListener.of((update) => this.updated(update)),
      EditorView.domEventObservers({
        pointermove: (event, view) => this.pointAt(view.posAtCoords(event, false)),
        pointerleave: () => events.pointed([]),
      }),
    ];
    this.view = new EditorView({ doc: text, extensions, parent: this.element });
  }

  saved(): string {
    return this.view.state.doc.toString();
  }

  load(saved: string): void {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: saved },
      selection: { anchor: 0 },
      scrollIntoView: true,
      annotations: [loading.of(true), isolateHistory.of("full")],
    });
  }

  program(): string {
    return this.saved();
  }

  hints(): string[] {
    return [];
  }

  annotate({ problems, colours }: Compilation): void {
    const { state } = this.view;
    const diagnostics = problems.map((problem) => ({
      ...within(state.doc, problem.range ?? { from: 0, to: 0 }),
      severity: problem.severity,
      message: problem.message,
      renderMessage: () => explanation(problem),
    }));
    const visible = colours.filter(({ range }) => range.from < range.to);
    const effects = LAYERS.colours.set.of(Decoration.set(colourMarks(visible)));
    this.view.dispatch(setDiagnostics(state, diagnostics), { effects });
  }

  mark(mark: Mark, range: Range | null, stays = false): void {
    const { doc } = this.view.state;
    const set = LAYERS[mark].set.of(range ? highlight(doc, range, mark) : Decoration.none);
    const scroll =
      range && !stays ? [EditorView.scrollIntoView(within(doc, range).from, { yMargin: 40 })] : [];
    this.view.dispatch({ effects: [set, ...scroll] });
  }

  visit(range: Range): void {
    const { from, to } = within(this.view.state.doc, range);
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }

  private updated({ transactions, docChanged, selectionSet, state }: ViewUpdate): void {
    if (transactions.some((each) => each.annotation(loading))) return;
    if (docChanged) this.events.edited();
    else if (selectionSet) this.pointAt(state.selection.main.head);
  }

  private pointAt(position: number): void {
    const { from, to } = this.view.state.doc.lineAt(position);
    this.events.pointed([{ from, to }]);
  }
}
