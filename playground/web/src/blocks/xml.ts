// Reads and writes Open Roonie's files of blocks.

import * as Blockly from "blockly/core";
import { FORMAT, checkFormat } from "../store/format";
import { BlockFault, checkBlocks } from "./check-xml";

const NAMESPACE = "http://www.w3.org/1999/xhtml";

/** Blockly writes a pasted one so, and XML forbids it, so the file would never open again. */
const CONTROL_CHARACTER = /&#([0-8]|1[124-9]|2\d|3[01]);/g;

/** The root of a file that will load whole. Otherwise it throws, with the place and the cause. */
export function readXml(text: string): Element {
  // Its entities could expand without bound.
  if (text.includes("<!DOCTYPE")) throw new Error("it has a DOCTYPE, which files of blocks do not");
  const parsed = new DOMParser().parseFromString(text, "text/xml");
  const trouble = parsed.querySelector("parsererror");
  if (trouble) {
    const cause = (trouble.querySelector("div") ?? trouble).textContent.trim();
    throw new Error(`it is not well-formed XML: ${cause}`);
  }
  const root = parsed.documentElement;
  if (root.localName !== "xml")
    throw new Error(`its root is \`<${root.localName}>\`, not \`<xml>\``);
  // The original's files have no number.
  checkFormat(root.getAttribute("format") ?? 1);
  try {
    checkBlocks(root);
  } catch (cause) {
    if (cause instanceof RangeError) throw new Error("its blocks are nested too deeply", { cause });
    if (!(cause instanceof BlockFault)) throw cause;
    throw new Error(`line ${lineOf(cause.block, text)}: ${cause.message}`, { cause });
  }
  return root;
}

/** A DOM keeps no lines, but its blocks come in the order of their tags. */
function lineOf(block: Element, text: string): number {
  const position = [...block.ownerDocument.querySelectorAll("block, shadow")].indexOf(block);
  const tags = [...text.matchAll(/<!--[^]*?-->|<(block|shadow)[\s/>]/g)].filter((tag) => tag[1]);
  return text.slice(0, tags[position]?.index).split("\n").length;
}

export function writeXml(workspace: Blockly.Workspace): string {
  const root = Blockly.Xml.workspaceToDom(workspace, true);
  root.setAttribute("format", String(FORMAT));
  for (const block of root.querySelectorAll("[disabled-reasons]")) {
    block.removeAttribute("disabled-reasons");
    block.setAttribute("disabled", "true");
  }
  const text = Blockly.Xml.domToText(root)
    .replace(Blockly.utils.xml.NAME_SPACE, NAMESPACE)
    .replace(CONTROL_CHARACTER, "\ufffd");
  // A line for each block. Text cannot hold a bare `<`, so none of it is touched.
  return `${text.replace(/<(block|\/xml)\b/g, "\n$&")}\n`;
}
