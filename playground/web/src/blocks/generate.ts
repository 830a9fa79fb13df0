// Turns blocks into a Roonie program.

import type { Block, Workspace } from "blockly/core";
import type { Range } from "../api";
import { OPERATORS } from "./definitions";

export interface Generated {
  text: string;
  /** Each line of the text, with the id of the block that it came from. */
  lines: { block: string; range: Range }[];
}

/** The text of a block, in which `$X` is the field X and `<X>` the value plugged in at X. */
const TEMPLATES: Partial<Record<string, string>> = {
  program: "program $ID;",
  main: "main",
  controls_whileUntil: "while (<BOOL>)",
  math_number: "$NUM",
  math_random: "random(<A>, <B>)",
  text: '"$TEXT"',
  text_comma: '"$TEXT", <NAME>',
  text_print: "print(<TEXT>);",
  variable_single: "var $TYPE <NAME>;",
  variable_single_name: "$VAR",
  variable_single_name_comma: "$VAR, <NAME>",
  variable_single_set: "$VAR = <NAME>;",
  variable_array_one: "var $TYPE $NAME [$VAR1];",
  variable_array_two: "var $TYPE $NAME [$VAR1, $VAR2];",
  variable_array_one_set: "$VARNAME[$VAR1] = <NAME>;",
  variable_array_two_set: "$VARNAME[$VAR1, $VAR2] = <NAME>;",
  variable_array_one_get: "$VARNAME[$VAR1]",
  variable_array_two_get: "$VARNAME[$VAR1, $VAR2]",
  variable_read: "read($VAR);",
  function_statement: "function $TYPE $VAR (<NAME>)",
  function_statement_no_params: "function $TYPE $VAR()",
  function_param: "$TYPE $VAR",
  function_param_coma: "$TYPE $VAR, <NAME>",
  function_call: "$FNAME(<NAME>)",
  function_call_noparams: "$FNAME()",
  function_call_ret: "$FUNC(<NAME>);",
  function_call_ret_noparams: "$FUNC();",
  return: "return <NAME>;",
  return_void: "return;",
};

/** Loosest first. Every level groups to the left. */
const LEVELS = [["&", "|"], Object.values(OPERATORS.logic_compare), ["+", "-"], ["*", "/"]];

const fieldOf = (block: Block, name: string) => String(block.getFieldValue(name));

function pluggedIn(block: Block, name: string): Block | null {
  const child = block.getInputTargetBlock(name);
  return child?.isEnabled() ? child : null;
}

function operatorOf(block: Block | null): string | undefined {
  const operators: Partial<Record<string, Record<string, string>>> = OPERATORS;
  return block ? operators[block.type]?.[fieldOf(block, "OP")] : undefined;
}

function levelOf(block: Block | null): number {
  const operator = operatorOf(block);
  return operator ? LEVELS.findIndex((level) => level.includes(operator)) : LEVELS.length;
}

/** An operand, in parentheses if it binds more loosely than `level`. */
function operand(block: Block, name: string, level: number): string {
  const child = pluggedIn(block, name);
  if (!child) return block.type === "math_arithmetic" ? "0" : "";
  return levelOf(child) < level ? `(${textOf(child)})` : textOf(child);
}

/** An expression, a simple statement, or the head of one with a body. */
function textOf(block: Block): string {
  const operator = operatorOf(block);
  if (operator) {
    const level = levelOf(block);
    return `${operand(block, "A", level)} ${operator} ${operand(block, "B", level + 1)}`;
  }
  if (block.type === "logic_boolean") return fieldOf(block, "BOOL") === "TRUE" ? "True" : "False";
  if (block.type === "var_char") return `'${fieldOf(block, "TEXT").replace(/['\\]/g, "\\$&")}'`;
  const template = TEMPLATES[block.type];
  if (template === undefined) throw new Error(`the block \`${block.type}\` has no text`);
  return template.replace(/\$(\w+)|<(\w+)>/g, (_, field: string | undefined, input: string) =>
    field ? fieldOf(block, field) : operand(block, input, 0),
  );
}

/** The bodies of a statement, each with the text before its brace. */
function bodiesOf(block: Block): [head: string, input: string][] {
  const inputs = block.inputList.map(({ name }) => name);
  if (block.type !== "controls_if") {
    const body = block.type === "main" ? "NAME" : inputs.find((name) => /^(DO|BLOCK)$/.test(name));
    return body ? [[textOf(block), body]] : [];
  }
  return inputs
    .filter((name) => !name.startsWith("IF"))
    .map((name) => {
      if (name === "ELSE") return ["else", name];
      const test = operand(block, name.replace("DO", "IF"), 0);
      return [`${name === "DO0" ? "" : "else "}if (${test})`, name];
    });
}

/** The head of the program's stack. If there are several, the topmost counts. */
export function programBlock(workspace: Workspace): Block | undefined {
  return workspace
    .getTopBlocks(true)
    .find((block) => block.type === "program" && block.isEnabled());
}

export function generate(workspace: Workspace): Generated {
  const generated: Generated = { text: "", lines: [] };
  const write = (block: Block, line: string) => {
    const from = generated.text.length;
    generated.text += `${line}\n`;
    generated.lines.push({ block: block.id, range: { from, to: from + line.length } });
  };
  const writeStack = (first: Block | null, indent: string) => {
    for (let block = first; block; block = block.getNextBlock()) {
      // A block that is being dragged leaves a marker where it would land.
      if (!block.isEnabled() || block.isInsertionMarker()) continue;
      const bodies = bodiesOf(block);
      if (bodies.length === 0) write(block, indent + textOf(block));
      for (const [head, input] of bodies) {
        write(block, `${indent}${head} {`);
        writeStack(block.getInputTargetBlock(input), `${indent}  `);
        write(block, `${indent}}`);
      }
    }
  };
  writeStack(programBlock(workspace) ?? null, "");
  return generated;
}
