// The editors, one for each language and one for blocks, and the work in each.

import { type Language, type Program, listLanguages } from "./api";
import type { BlockEditor } from "./blocks/block-editor";
import type { Surface, SurfaceEvents } from "./editor/surface";
import { TextEditor } from "./editor/text-editor";
import { examples } from "./examples";
import { type Draft, Drafts } from "./store/drafts";
import { h } from "./ui/dom";
import { complain } from "./ui/notices";
import { causeOf } from "./words";

/** The name of the block editor among the languages' names, and the language that it writes. */
export const [BLOCKS, ROONIE] = ["blocks", "roonie"];

const FIRST_BLOCKS = `<xml><block type="program"><next><block type="main"/></next></block></xml>`;

export interface Editor {
  /** A language's name, or `BLOCKS`. */
  name: string;
  language: Language;
  extension: string;
  drafts: Drafts;
  surface: Surface;
}

export interface WorkbenchEvents extends SurfaceEvents {
  /** Another program is in front: the user has changed editors, or loaded something. */
  opened(editor: Editor): void;
}

export class Workbench {
  readonly element = h("div", { class: "surfaces" });
  private readonly editors = new Map<string, Promise<Editor>>();
  private front: Editor | undefined;
  private wanted = "";
  private blocks: BlockEditor | undefined;
  private scale = 1;

  constructor(
    readonly languages: Language[],
    private readonly events: WorkbenchEvents,
  ) {}

  get editor(): Editor {
    if (!this.front) throw new Error("no editor is open yet");
    return this.front;
  }

  get program(): Program {
    return { language: this.editor.language.name, text: this.editor.surface.program() };
  }

  languageOf(editor: string): Language | undefined {
    return this.languages.find(({ name }) => name === (editor === BLOCKS ? ROONIE : editor));
  }

  /** Brings an editor to the front, with a draft if one is given. A bad draft changes nothing. */
  async open(name: string, draft?: Draft): Promise<void> {
    this.wanted = name;
    const editor = await this.editorNamed(name);
    if (draft) {
      editor.surface.load(draft.text);
      editor.drafts.replace({ ...draft, text: editor.surface.saved() });
    }
    // The block editor takes a moment to load, in which the user may have gone elsewhere.
    if (this.wanted === name) this.bringForward(editor);
  }

  /** Adds blocks to the workspace. They take the place of the two that it starts with. */
  async addBlocks(draft: Draft): Promise<void> {
    const editor = await this.editorNamed(BLOCKS);
    if (editor.drafts.current.text === FIRST_BLOCKS) return this.open(BLOCKS, draft);
    this.blocks?.add(draft.text);
    editor.drafts.edit({ name: draft.name, text: editor.surface.saved() });
    this.bringForward(editor);
  }

  zoom(scale: number): void {
    if (scale !== this.scale) this.blocks?.zoom(scale);
    this.scale = scale;
  }

  private bringForward(editor: Editor): void {
    for (const surface of this.element.children) {
      surface.classList.toggle("front", surface === editor.surface.element);
    }
    this.front?.surface.mark("lit", null);
    this.front?.surface.mark("current", null);
    this.front = editor;
    this.events.opened(editor);
  }

  private editorNamed(name: string): Promise<Editor> {
    const editor = this.editors.get(name) ?? this.create(name);
    this.editors.set(name, editor);
    editor.catch(() => this.editors.delete(name));
    return editor;
  }

  private async create(name: string): Promise<Editor> {
    const language = this.languageOf(name);
    if (!language) throw new Error(`this release has no language \`${name}\``);
    const extension = name === BLOCKS ? "xml" : language.extensions[0];
    const blank = { name: "program", text: name === BLOCKS ? FIRST_BLOCKS : "", edited: false };
    const drafts = new Drafts(name, name === BLOCKS ? blank : (examples(extension)[0] ?? blank));
    const events: SurfaceEvents = {
      pointed: (lines) => this.events.pointed(lines),
      edited: () => {
        drafts.edit({ text: surface.saved() });
        this.events.edited();
      },
    };
    const surface: Surface =
      name === BLOCKS
        ? await this.createBlocks(drafts, blank, events)
        : new TextEditor(language, drafts.current.text, events);
    if (name !== BLOCKS) this.element.append(surface.element);
    return { name, language, extension, drafts, surface };
  }

  private async createBlocks(drafts: Drafts, blank: Draft, events: SurfaceEvents) {
    // A browser remembers an import that failed, so none is tried while the server is away.
    await listLanguages();
    const { BlockEditor } = await import("./blocks/block-editor");
    const element = this.element.appendChild(h("div", { class: "surface blocks" }));
    this.blocks = new BlockEditor(element, events);
    this.blocks.zoom(this.scale);
    try {
      this.blocks.load(drafts.current.text);
    } catch (error) {
      complain(`Your blocks are kept under Examples, but cannot be opened: ${causeOf(error)}`);
      drafts.replace(blank);
      this.blocks.load(blank.text);
    }
    return this.blocks;
  }
}
