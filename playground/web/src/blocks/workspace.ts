// Sets Blockly up: its toolbox and its look.

import * as Blockly from "blockly/core";
import { CATEGORIES, DEFINITIONS, type Definition, defineBlocks, styleOf } from "./definitions";

const GAP = 12;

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
  const workspace = Blockly.inject(container, {
    toolbox: toolbox(),
    theme: theme(),
    renderer: "thrasos",
    media: "/",
    sounds: false,
    trashcan: true,
    grid: { spacing: 24, length: 2 },
    move: { scrollbars: true, drag: true, wheel: true },
    zoom: { controls: true, wheel: true, minScale: 0.3, maxScale: 3 },
  });
  new ResizeObserver(() => Blockly.svgResize(workspace)).observe(container);
  return workspace;
}
