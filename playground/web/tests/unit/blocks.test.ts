import * as Blockly from "blockly/core";
import { describe, expect, test } from "vitest";
import { DEFINITIONS, defineBlocks } from "../../src/blocks/definitions";
import { generate } from "../../src/blocks/generate";
import { readXml, writeXml } from "../../src/blocks/xml";
import { examples } from "../../src/examples";
import sample from "../samples/blocks-1.xml?raw";

defineBlocks();

function load(xml: string): Blockly.Workspace {
  const workspace = new Blockly.Workspace();
  Blockly.Xml.domToWorkspace(readXml(xml), workspace);
  return workspace;
}

const number = (value: number) =>
  `<block type="math_number"><field name="NUM">${value}</field></block>`;
const binary = (type: string) => (left: string, operator: string, right: string) =>
  `<block type="${type}"><field name="OP">${operator}</field>
    <value name="A">${left}</value><value name="B">${right}</value></block>`;
const [sum, compare, logic] = [
  binary("math_arithmetic"),
  binary("logic_compare"),
  binary("logic_operation"),
];
const [one, two, three] = [number(1), number(2), number(3)];

function textOf(expression: string): string | undefined {
  const print = `<block type="text_print"><value name="TEXT">${expression}</value></block>`;
  const { text } = generate(load(`<xml><block type="program"><next>${print}</next></block></xml>`));
  return /print\((.*)\);/.exec(text)?.[1];
}

describe("the generated program", () => {
  test.each([
    ["(1 + 2) * 3", sum(sum(one, "ADD", two), "MULTIPLY", three)],
    ["1 + 2 * 3", sum(one, "ADD", sum(two, "MULTIPLY", three))],
    ["1 - 2 - 3", sum(sum(one, "MINUS", two), "MINUS", three)],
    ["1 - (2 - 3)", sum(one, "MINUS", sum(two, "MINUS", three))],
    ["1 | (2 & 3)", logic(one, "OR", logic(two, "AND", three))],
    ["1 < 2 & 3", logic(compare(one, "LT", two), "AND", three)],
    ["(1 & 2) <> 3", compare(logic(one, "AND", two), "NEQ", three)],
    ["0 / 2", sum("", "DIVIDE", two)],
    ["1 + 0", sum(one, "ADD", two.replace(">", ' disabled="true">'))],
  ])("has %s", (expected, blocks) => {
    expect(textOf(blocks)).toBe(expected);
  });

  test("is the topmost program's stack, and each line knows its block", () => {
    const program = (name: string, y: number) =>
      `<block type="program" id="${name}" x="0" y="${y}"><field name="ID">${name}</field></block>`;
    const workspace = load(
      `<xml>${program("low", 90)}${program("top", 0)}<block type="main"/></xml>`,
    );
    expect(generate(workspace)).toEqual({
      text: "program top;\n",
      lines: [{ block: "top", range: { from: 0, to: 12 } }],
    });
  });
});

describe("a file of blocks", () => {
  test("of format 1 opens whole", () => {
    const workspace = load(sample);
    expect(generate(workspace).text).toBe(
      String.raw`program sample;
function float one() {
  return 1.0;
}
main {
  if (False) {
    print('\'');
  }
  else if (one() >= 9007199254740993) {
  }
  else {
    print("  ", "<block> & ñ $TEXT\n");
  }
}
`,
    );
    const written = writeXml(workspace);
    expect(written).toMatch(/^<xml xmlns="http:\/\/www.w3.org\/1999\/xhtml" format="1">/);
    expect(written).toContain('disabled="true"');
    expect(written).toContain("Three ways");
    expect(generate(load(written)).text).toBe(generate(workspace).text);
  });

  test("still opens after a control character was pasted into a field", () => {
    const workspace = load('<xml><block type="program"/></xml>');
    workspace.getTopBlocks()[0]?.setFieldValue("a\u001b\t&#1;", "ID");
    expect(generate(load(writeXml(workspace))).text).toBe("program a\ufffd\t&#1;;\n");
  });

  test("is at hand for every type of block, among the examples and the sample", () => {
    const files = [sample, ...examples("xml").map(({ text }) => text)];
    const used = files.flatMap((file) =>
      load(file)
        .getAllBlocks()
        .map(({ type }) => type),
    );
    expect(new Set(used)).toEqual(new Set(DEFINITIONS.map(({ type }) => type)));
  });

  const inXml = (blocks: string) =>
    `<xml>\n<!-- <block> -->\n<block type="main"/>\n${blocks}</xml>`;
  test.each([
    ["not well-formed XML", "<xml><block></xml>"],
    ["not well-formed XML", ""],
    ["its root is `<svg>`", "<svg/>"],
    ["DOCTYPE", "<!DOCTYPE xml><xml/>"],
    ["it is in format 2, and this release reads format 1", '<xml format="2"/>'],
    ["`<p>` stands where", inXml("<p/>")],
    ["more than 3000 blocks", inXml(one.repeat(3000))],
    [
      "line 4: the block `controls_for` is not one of Roonie's",
      inXml('<block type="controls_for"/>'),
    ],
    ["has no field `NUM`", inXml('<block type="text"><field name="NUM">1</field></block>')],
    ["cannot have `POWER` as `OP`", inXml(sum(one, "POWER", two))],
    ["must hold one block in `A`", inXml(sum(one + two, "ADD", two))],
    ["cannot hold `main` in `B`", inXml(sum(one, "ADD", '<block type="main"/>'))],
    [
      "has no place for `ELSE`",
      inXml('<block type="controls_if"><statement name="ELSE"/></block>'),
    ],
    ["has `<next>` twice", inXml('<block type="program"><next/><next/></block>')],
    ["from 0 to 100", inXml('<block type="controls_if"><mutation elseif="999999999"/></block>')],
  ])("is refused: %s", (cause, xml) => {
    expect(() => readXml(xml)).toThrow(cause);
  });
});
