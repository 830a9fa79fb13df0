// What the buttons that move programs in and out of the editors do.

import { examples } from "./examples";
import { guessLanguage } from "./guess";
import type { Draft } from "./store/drafts";
import { download, pickFile, readText, splitName } from "./store/files";
import { LONGEST_BLOCKS, LONGEST_PROGRAM } from "./store/format";
import { type LinkedView, fromFragment, toFragment } from "./store/link";
import { askFileName, showLink } from "./ui/dialogs";
import type { Section } from "./ui/menu";
import { attempt, inform } from "./ui/notices";
import { BLOCKS, ROONIE, type Workbench } from "./workbench";

export class Commands {
  constructor(
    private readonly bench: Workbench,
    private readonly panel: { linked: LinkedView },
  ) {}

  switchTo(editor: string): void {
    attempt("Cannot open the editor", () => this.bench.open(editor));
  }

  /** Puts generated text in its language's editor, under the name of what it came from. */
  carryTo(editor: string, text: string): void {
    this.load(editor, { name: this.bench.editor.drafts.current.name, text, edited: false });
  }

  codeIt(): void {
    this.carryTo(ROONIE, this.bench.program.text);
  }

  clear(): void {
    const { name } = this.bench.editor;
    this.load(name, { name: "program", text: name === BLOCKS ? "<xml/>" : "", edited: false });
  }

  examples(): Section[] {
    const { name, extension, drafts } = this.bench.editor;
    const item = (draft: Draft) => ({ label: draft.name, choose: () => this.load(name, draft) });
    const earlier = drafts.earlier().map(({ time, ...draft }) => ({
      ...item(draft),
      detail: new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }),
    }));
    return [
      { title: "Examples", items: examples(extension).map(item) },
      { title: "Your earlier work", items: earlier },
    ];
  }

  openFile(): void {
    const isBlocks = this.bench.editor.name === BLOCKS;
    pickFile(isBlocks ? ["xml"] : [], (file) => {
      attempt(`Cannot open \`${file.name}\``, () => this.read(file, isBlocks));
    });
  }

  saveFile(): void {
    const { extension, drafts, surface } = this.bench.editor;
    askFileName(drafts.current.name, extension, (name) => download(name, surface.saved()));
  }

  share(): void {
    const { name, drafts, surface } = this.bench.editor;
    attempt("Cannot make a link", async () => {
      const linked = {
        editor: name,
        name: drafts.current.name,
        text: surface.saved(),
        view: this.panel.linked,
      };
      showLink(`${location.origin}/${await toFragment(linked)}`);
    });
  }

  followLink(): void {
    const fragment = location.hash;
    if (!fragment) return;
    attempt("Cannot open the link", async () => {
      const { editor, name, text, view } = await fromFragment(fragment);
      await this.replace(editor, { name, text, edited: false });
      if (view) this.panel.linked = view;
      // Otherwise a reload would bring the link's program back over the user's changes.
      history.replaceState(null, "", location.pathname);
    });
  }

  load(editor: string, draft: Draft): void {
    attempt(`Cannot open \`${draft.name}\``, () => this.replace(editor, draft));
  }

  private async replace(editor: string, draft: Draft): Promise<void> {
    const start = Date.now();
    await this.bench.open(editor, draft);
    const shelved = this.bench.editor.drafts.earlier()[0];
    if (shelved && shelved.time >= start) inform("What you had here is kept under Examples.");
  }

  private async read(file: File, wantsBlocks: boolean): Promise<void> {
    const [name, extension] = splitName(file.name);
    if (wantsBlocks && extension !== "xml") throw new Error("its name must end in .xml");
    const text = await readText(file, extension === "xml" ? LONGEST_BLOCKS : LONGEST_PROGRAM);
    const draft = { name, text, edited: false };
    if (extension === "xml") return this.bench.addBlocks(draft);
    const named = this.bench.languages.find((each) => each.extensions.includes(extension));
    const { program, languages } = this.bench;
    await this.replace(
      named?.name ?? (await guessLanguage(text, program.language, languages)),
      draft,
    );
  }
}
