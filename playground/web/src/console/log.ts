// The text of the console. A browser takes seconds to lay out a hundred thousand lines, so they go
// in sheets, and only the sheets in sight are laid out.

import { h } from "../ui/dom";

const [LINES_IN_A_SHEET, CHARACTERS_IN_A_SHEET] = [200, 8000];

/** What sets text apart from what the program wrote. */
export type Kind = "typed" | "error" | "heading";

export class Log {
  readonly element = h("div", { class: "log", role: "log", "aria-label": "Output" });
  private pieces: [string, Kind | undefined][] = [];
  /** What follows the last full sheet. The prompt goes on in its last line. */
  private open = { nodes: [] as ChildNode[], lines: 0, characters: 0 };

  /** A place to cut the log at later. */
  get end(): number {
    return this.pieces.length;
  }

  append(text: string, kind?: Kind): void {
    this.pieces.push([text, kind]);
    if (kind) {
      this.add(h("span", { class: kind }, text));
      return;
    }
    let start = 0;
    for (const { 0: piece, index } of text.matchAll(/[^\n]{1,1000}\n?|\n/gu)) {
      const endsLine = piece.endsWith("\n");
      this.open.lines += Number(endsLine);
      this.open.characters += piece.length;
      // A sheet ends with a line, unless that would make it twice too long.
      const longest = CHARACTERS_IN_A_SHEET * (endsLine ? 1 : 2);
      if (this.open.lines < LINES_IN_A_SHEET && this.open.characters < longest) continue;
      this.add(new Text(text.slice(start, (start = index + piece.length))));
      this.closeSheet();
    }
    if (start < text.length) this.add(new Text(text.slice(start)));
  }

  /** Takes away all that came after a place; without one, everything. */
  cut(end = 0): void {
    const kept = this.pieces.slice(0, end);
    [this.pieces, this.open] = [[], { nodes: [], lines: 0, characters: 0 }];
    this.element.replaceChildren();
    for (const [text, kind] of kept) this.append(text, kind);
  }

  private add(node: ChildNode): void {
    this.open.nodes.push(this.element.appendChild(node));
  }

  private closeSheet(): void {
    const sheet = h("div", { class: "sheet" }, this.open.nodes);
    sheet.style.containIntrinsicBlockSize = `auto ${Math.max(this.open.lines, this.open.characters / 80)}lh`;
    this.element.append(sheet);
    this.open = { nodes: [], lines: 0, characters: 0 };
  }
}
