// Finds what is wrong with a file of blocks. Blockly itself would drop it with only a warning.

import * as Blockly from "blockly/core";
import { DEFINITIONS } from "./definitions";

const MOST_BLOCKS = 3000;
const MOST_BRANCHES = 100;

/** A fault, and the block that has it. */
export class BlockFault extends Error {
  constructor(
    readonly block: Element,
    message: string,
  ) {
    super(message);
  }
}

const isBlock = ({ localName }: Element) => localName === "block" || localName === "shadow";
const nameOf = (part: Element) => part.getAttribute("name") ?? "";

/** Throws unless every block and part of a block under `root` would be loaded as it is. */
export function checkBlocks(root: Element): void {
  if (root.querySelectorAll("block, shadow").length > MOST_BLOCKS) {
    throw new Error(`it has more than ${MOST_BLOCKS} blocks`);
  }
  const scratch = new Blockly.Workspace();
  Blockly.Events.disable();
  try {
    for (const child of root.children) {
      if (child.localName === "block") check(child, scratch);
      else if (child.localName !== "variables" && child.localName !== "comment") {
        throw new Error(`\`<${child.localName}>\` stands where a \`<block>\` should`);
      }
    }
  } finally {
    scratch.dispose();
    Blockly.Events.enable();
  }
}

/** Checks an element against a fresh block of its type, which it returns. */
function check(element: Element, scratch: Blockly.Workspace): Blockly.Block {
  const type = element.getAttribute("type") ?? "";
  const fault = (what: string) => new BlockFault(element, `the block \`${type}\` ${what}`);
  if (!DEFINITIONS.some((each) => each.type === type)) throw fault("is not one of Roonie's");
  const block = scratch.newBlock(type);

  const parts = [...element.children];
  for (const mutation of parts.filter(({ localName }) => localName === "mutation")) {
    const branches = Number(mutation.getAttribute("elseif"));
    if (!(branches >= 0 && branches <= MOST_BRANCHES)) {
      throw fault(`must have from 0 to ${MOST_BRANCHES} \`else if\` parts`);
    }
    block.domToMutation?.(mutation);
  }

  const seen = new Set<string>();
  for (const part of parts) {
    const label = `\`${nameOf(part) || `<${part.localName}>`}\``;
    if (seen.has(label)) throw fault(`has ${label} twice`);
    seen.add(label);
    if (["mutation", "comment", "data"].includes(part.localName)) continue;
    if (part.localName === "field") {
      const field = block.getField(nameOf(part));
      if (!field) throw fault(`has no field ${label}`);
      if (!accepts(field, part.textContent))
        throw fault(`cannot have \`${part.textContent}\` as ${label}`);
      continue;
    }
    const socket = socketOf(block, part);
    if (!socket) throw fault(`has no place for ${label}`);
    const children = [...part.children];
    const kinds = new Set(children.map(({ localName }) => localName));
    if (!children.every(isBlock) || kinds.size < children.length) {
      throw fault(`must hold one block in ${label}`);
    }
    for (const child of children) {
      const { outputConnection, previousConnection, type: inner } = check(child, scratch);
      const plug = outputConnection ?? previousConnection;
      if (!scratch.connectionChecker.canConnect(socket, plug, false)) {
        throw fault(`cannot hold \`${inner}\` in ${label}`);
      }
    }
  }
  return block;
}

function accepts(field: Blockly.Field, text: string): boolean {
  const isChoice = field instanceof Blockly.FieldDropdown;
  return !isChoice || field.getOptions().some((option) => option[1] === text);
}

function socketOf(block: Blockly.Block, part: Element): Blockly.Connection | null {
  if (part.localName === "next") return block.nextConnection;
  const isInput = part.localName === "value" || part.localName === "statement";
  return isInput ? (block.getInput(nameOf(part))?.connection ?? null) : null;
}
