// The editor of one language's text.

import {
  defaultKeymap,
  history,
  historyKeymap,
  indentWithTab,
  isolateHistory,
} from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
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
import { breakpointGutter, breakpointsOf, setBreakpoints } from "./breakpoints";
import { indentation } from "./indentation";
import { colourMarks, highlight, layer, listingColouring, within } from "./layers";
import type { Mark, Surface, SurfaceEvents } from "./surface";

const LAYERS = { colours: layer(), lit: layer(), current: layer() };

/** Sets a change apart from the user's own. */
const loading = Annotation.define<true>();

/** What starts a comment, where that is not `//`. P-code has none. */
const COMMENTS: Partial<Record<string, string>> = { tiny: "##", lisp: ";", forth: "\\", pcode: "" };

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
      language.views.includes("tac") ? breakpointGutter : lineNumbers(),
      EditorView.lineWrapping,
      history(),
      highlightSpecialChars(),
      bracketMatching(),
      EditorState.languageData.of(() => [
        { commentTokens: { line: COMMENTS[language.name] ?? "//" } },
      ]),
      indentation,
      keymap.of([indentWithTab, ...defaultKeymap, ...searchKeymap, ...historyKeymap]),
      placeholder("Write a program, or choose an example."),
      Object.values(LAYERS).map(({ field }) => field),
      language.views.includes("tokens") ? [] : listingColouring,
      EditorView.contentAttributes.of({
        "aria-label": "Program",
        "aria-description": "To leave, press Escape and then Tab",
        tabindex: "0",
      }),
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
      effects: setBreakpoints.of([]),
      annotations: [loading.of(true), isolateHistory.of("full")],
    });
  }

  program(): string {
    return this.saved();
  }

  hints(): string[] {
    return [];
  }

  breakpoints(): number[] {
    return breakpointsOf(this.view.state);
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
