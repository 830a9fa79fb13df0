// The editor of Roonie's blocks.

import * as Blockly from "blockly/core";
import type { Compilation, Range } from "../api";
import type { Mark, Surface, SurfaceEvents } from "../editor/surface";
import { count } from "../words";
import { type Generated, generate, programBlock } from "./generate";
import { createWorkspace } from "./workspace";
import { readXml, writeXml } from "./xml";

const MARGIN = 24;

export class BlockEditor implements Surface {
  private readonly workspace: Blockly.WorkspaceSvg;
  private generated: Generated = { text: "", lines: [] };
  /** The work as last reported. Blockly's events come late, and also for what was only loaded. */
  private xml = "";

  constructor(
    readonly element: HTMLElement,
    private readonly events: SurfaceEvents,
  ) {
    this.workspace = createWorkspace(element);
    this.workspace.addChangeListener((event) => this.changed(event));
    element.addEventListener("pointerover", ({ target }) => this.pointAt(target));
    element.addEventListener("focusin", ({ target }) => this.pointAt(target));
    element.addEventListener("pointerleave", () => events.pointed([]));
  }

  saved(): string {
    return this.xml;
  }

  load(saved: string): void {
    const root = readXml(saved);
    this.asOneChange(() => {
      this.workspace.clear();
      Blockly.Xml.domToWorkspace(root, this.workspace);
    });
  }

  /** Adds a file's blocks above those that are there, so that its program is the one that counts. */
  add(saved: string): void {
    const root = readXml(saved);
    this.asOneChange(() => {
      const old = this.workspace.getTopBlocks();
      const { top } = this.workspace.getBlocksBoundingBox();
      Blockly.Xml.domToWorkspace(root, this.workspace);
      Blockly.renderManagement.triggerQueuedRenders();
      const added = this.workspace.getTopBlocks().filter((block) => !old.includes(block));
      const bottom = Math.max(...added.map((block) => block.getBoundingRectangle().bottom));
      for (const block of added) block.moveBy(0, top - bottom - 2 * MARGIN);
    });
  }

  zoom(scale: number): void {
    this.workspace.setScale(scale);
    this.scrollToStart();
  }

  program(): string {
    return this.generated.text;
  }

  hints(): string[] {
    if (!programBlock(this.workspace)) return ["Begin with a `program` block, from Program."];
    const loose = this.looseBlocks().length;
    return loose > 0
      ? [`Left out: ${count(loose, "stack")} not joined to the topmost \`program\` block.`]
      : [];
  }

  annotate({ problems }: Compilation): void {
    const byBlock = Map.groupBy(problems, ({ range }) => range && this.blockAt(range));
    for (const block of this.workspace.getAllBlocks()) {
      // Blockly's warning icon would widen the block, and move a socket that is being aimed at.
      const own = byBlock.get(block) ?? [];
      block.getSvgRoot().classList.toggle(
        "faulty",
        own.some(({ severity }) => severity === "error"),
      );
      block.setTooltip(own.map(({ message }) => message).join("\n"));
    }
  }

  mark(mark: Mark, range: Range | null, stays = false): void {
    this.element.querySelector(`.${mark}`)?.classList.remove(mark);
    const block = range && this.blockAt(range);
    block?.getSvgRoot().classList.add(mark);
    if (!block || stays) return;
    const { x, y } = block.getRelativeToSurfaceXY();
    this.workspace.scrollBoundsIntoView(
      new Blockly.utils.Rect(y, y + MARGIN, x, x + MARGIN),
      MARGIN,
    );
  }

  visit(range: Range): void {
    const block = this.blockAt(range);
    if (!block) return;
    this.workspace.centerOnBlock(block.id, true);
    Blockly.getFocusManager().focusNode(block);
  }

  private blockAt({ from }: Range): Blockly.BlockSvg | null {
    const line = this.generated.lines.findLast(({ range }) => range.from <= from);
    return line ? this.workspace.getBlockById(line.block) : null;
  }

  private pointAt(target: EventTarget | null): void {
    const id = target instanceof Element && target.closest("[data-id]")?.getAttribute("data-id");
    let block = id ? this.workspace.getBlockById(id) : null;
    while (block?.outputConnection) block = block.getParent();
    const lines = this.generated.lines.filter((line) => line.block === block?.id);
    this.events.pointed(lines.map(({ range }) => range));
  }

  private looseBlocks(): Blockly.BlockSvg[] {
    const program = programBlock(this.workspace);
    return this.workspace.getTopBlocks().filter((block) => block !== program && block.isEnabled());
  }

  private asOneChange(change: () => void): void {
    Blockly.Events.setGroup(true);
    try {
      change();
    } catch (error) {
      Blockly.Xml.clearWorkspaceAndLoadFromXml(readXml(this.xml || "<xml/>"), this.workspace);
      throw error;
    } finally {
      Blockly.Events.setGroup(false);
    }
    Blockly.renderManagement.triggerQueuedRenders();
    this.scrollToStart();
    this.refresh();
  }

  private scrollToStart(): void {
    const { left, top } = this.workspace.getBlocksBoundingBox();
    const { scale } = this.workspace;
    this.workspace.scroll(MARGIN - left * scale, MARGIN - top * scale);
  }

  private refresh(): void {
    this.xml = writeXml(this.workspace);
    this.generated = generate(this.workspace);
    const loose = this.looseBlocks();
    for (const block of this.workspace.getAllBlocks()) {
      block.getSvgRoot().classList.toggle("loose", loose.includes(block));
    }
  }

  private changed(event: Blockly.Events.Abstract): void {
    const isDrop = event instanceof Blockly.Events.BlockDrag && !event.isStart;
    if ((event.isUiEvent && !isDrop) || this.workspace.isDragging()) return;
    const before = this.xml;
    this.refresh();
    if (this.xml !== before) this.events.edited();
  }
}
