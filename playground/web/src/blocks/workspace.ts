// Sets Blockly up: its toolbox, its look and its keys.

import { KeyboardNavigation } from "@blockly/keyboard-navigation";
import * as Blockly from "blockly/core";
import { h } from "../ui/dom";
import { CATEGORIES, DEFINITIONS, type Definition, defineBlocks, styleOf } from "./definitions";

const GAP = 12;

/** The plugin offers to register one like it, but in 3.0.5 that call never returns. */
class DeferringToolbox extends Blockly.Toolbox {
  protected override onKeyDown_(): void {
    // The keyboard plugin handles the keys.
  }
}

function toolboxEntry({ type, shadows = {} }: Definition) {
  const inputs = Object.entries(shadows).map(
    ([name, type]) => [name, { shadow: { type } }] as const,
  );
  return { kind: "block", type, gap: GAP, inputs: Object.fromEntries(inputs) };
}

function toolbox(): Blockly.utils.toolbox.ToolboxInfo {
  const withElse = { kind: "block", type: "controls_if", gap: GAP, extraState: { hasElse: true } };
  const contents = Object.entries(CATEGORIES).map(([name, colour]) => ({
    kind: "category",
    name,
    colour,
    contents: DEFINITIONS.filter(({ category }) => category === name).flatMap((block) =>
      block.type === withElse.type ? [toolboxEntry(block), withElse] : [toolboxEntry(block)],
    ),
  }));
  return { kind: "categoryToolbox", contents };
}

/** The colours around the blocks are in `blocks.css`, where they follow the page's. */
function theme(): Blockly.Theme {
  const styles = Object.entries(CATEGORIES).map(
    ([name, colourPrimary]) => [styleOf(name), { colourPrimary }] as const,
  );
  const fontStyle = { family: "system-ui, sans-serif", size: 11 };
  return Blockly.Theme.defineTheme("roonie", {
    name: "roonie",
    blockStyles: Object.fromEntries(styles),
    fontStyle,
  });
}

/** `container` must be on the page, for Blockly to measure. */
export function createWorkspace(container: HTMLElement): Blockly.WorkspaceSvg {
  defineBlocks();
  KeyboardNavigation.registerKeyboardNavigationStyles();
  KeyboardNavigation.registerFlyoutCursor();
  const workspace = Blockly.inject(container, {
    toolbox: toolbox(),
    plugins: { toolbox: DeferringToolbox },
    theme: theme(),
    renderer: "thrasos",
    media: "/",
    sounds: false,
    trashcan: true,
    grid: { spacing: 24, length: 2 },
    move: { scrollbars: true, drag: true, wheel: true },
    zoom: { controls: true, wheel: true, minScale: 0.3, maxScale: 3 },
  });
  // The plugin looks for this, to put the list of keys that `/` shows in it.
  document.body.append(h("div", { id: "shortcuts" }));
  new KeyboardNavigation(workspace);
  new ResizeObserver(() => Blockly.svgResize(workspace)).observe(container);
  return workspace;
}
