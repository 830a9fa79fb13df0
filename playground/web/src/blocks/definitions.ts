// Open Roonie's blocks. Their types and the names of their parts are those of its saved files.

import "blockly/blocks";
import * as Blockly from "blockly/core";
import * as English from "blockly/msg/en";

/** Each is dark enough for white text. */
export const CATEGORIES = {
  Program: "#a8481c",
  Logic: "#3667a8",
  Loops: "#2f7a45",
  Math: "#5558b0",
  Text: "#1f7872",
  Variables: "#a03f6e",
  Functions: "#7a4aa3",
};

export interface Definition {
  type: string;
  category: keyof typeof CATEGORIES;
  /** What the toolbox plugs into its inputs, to be typed over or covered. */
  shadows?: Record<string, string>;
  /** Blockly's JSON. Without it, the block is Blockly's own. */
  json?: object;
}

const field = (name: string, text: string) => ({
  type: "field_input",
  name,
  text,
  spellcheck: false,
});
const value = (name: string) => ({ type: "input_value", name });
const choice = (name: string, options: Record<string, string>) => ({
  type: "field_dropdown",
  name,
  options: Object.entries(options).map(([saved, shown]) => [shown, saved]),
});
const typeChoice = (...more: string[]) => {
  const types = ["int", "float", "char", "bool", "string", ...more];
  return choice("TYPE", Object.fromEntries(types.map((type) => [type, type])));
};

const row = (message0: string, args0: object[]) => ({ message0, args0, inputsInline: true });
const expression = (message: string, ...parts: object[]) => ({
  ...row(message, parts),
  output: null,
});
const statement = (message: string, ...parts: object[]) => ({
  ...row(message, parts),
  previousStatement: null,
  nextStatement: null,
});
const holding = (name: string, head: object) => ({
  ...head,
  message1: "%1",
  args1: [{ type: "input_statement", name }],
});
/** Its last input is on its edge, so that a list or a sum grows to the right. */
const open = (block: object) => ({ ...block, inputsInline: false });

/** Each is saved under its key, and shown and generated as its value. */
export const OPERATORS = {
  logic_operation: { AND: "&", OR: "|" },
  logic_compare: { EQ: "==", NEQ: "<>", LT: "<", LTE: "<=", GT: ">", GTE: ">=" },
  math_arithmetic: { ADD: "+", MINUS: "-", MULTIPLY: "*", DIVIDE: "/" },
};
const binary = (type: keyof typeof OPERATORS) =>
  expression("%1 %2 %3", value("A"), choice("OP", OPERATORS[type]), value("B"));

const [NUMBER, NAME] = ["math_number", "variable_single_name"];
const [variable, rest, type] = [field("VAR", "x"), value("NAME"), typeChoice()];
const [array, first, second] = [field("VARNAME", "a"), field("VAR1", "0"), field("VAR2", "0")];
const declared = [type, field("NAME", "a"), field("VAR1", "10")];
const header = [typeChoice("void"), field("VAR", "f")];

type Entry = [type: string, json?: object, shadows?: Record<string, string>];

// prettier-ignore
const TABLE: Record<Definition["category"], Entry[]> = {
  Program: [
    ["program", { ...row("program %1", [field("ID", "hello")]), nextStatement: null }],
    ["main", holding("NAME", { ...row("main", []), previousStatement: null })],
  ],
  Logic: [
    ["controls_if"],
    ["logic_compare", binary("logic_compare"), { A: NAME, B: NUMBER }],
    ["logic_operation", binary("logic_operation")],
    ["logic_boolean", expression("%1", choice("BOOL", { TRUE: "True", FALSE: "False" }))],
  ],
  Loops: [
    ["controls_whileUntil", holding("DO", open(statement("%1 %2",
      choice("MODE", { WHILE: "while" }), value("BOOL"))))],
  ],
  Math: [
    // Blockly's number field would turn the float 1.0 into an int, and round a 64-bit integer.
    [NUMBER, expression("%1", field("NUM", "1"))],
    ["math_arithmetic", binary("math_arithmetic"), { A: NUMBER, B: NUMBER }],
    ["math_random", expression("random from %1 to %2", value("A"), value("B")), { A: NUMBER, B: NUMBER }],
  ],
  Text: [
    ["text_print", open(statement("print %1", value("TEXT"))), { TEXT: "text" }],
    ["text", expression("“%1”", field("TEXT", "Hello"))],
    ["text_comma", open(expression("“%1” , %2", field("TEXT", "Hello"), rest)), { NAME }],
    ["var_char", expression("‘%1’", field("TEXT", "a"))],
  ],
  Variables: [
    ["variable_single", open(statement("var %1 %2", type, rest)), { NAME }],
    ["variable_single_set", open(statement("%1 = %2", variable, rest)), { NAME: NUMBER }],
    ["variable_read", statement("read %1", variable)],
    [NAME, expression("%1", variable)],
    ["variable_single_name_comma", open(expression("%1 , %2", variable, rest)), { NAME }],
    ["variable_array_one", statement("var %1 %2 [%3]", ...declared)],
    ["variable_array_one_set", open(statement("%1 [%2] = %3", array, first, rest)), { NAME: NUMBER }],
    ["variable_array_one_get", expression("%1 [%2]", array, first)],
    ["variable_array_two", statement("var %1 %2 [%3,%4]", ...declared, field("VAR2", "10"))],
    ["variable_array_two_set", open(statement("%1 [%2,%3] = %4", array, first, second, rest)), { NAME: NUMBER }],
    ["variable_array_two_get", expression("%1 [%2,%3]", array, first, second)],
  ],
  Functions: [
    ["function_statement", holding("BLOCK", statement("function %1 %2 (%3)", ...header, rest)), { NAME: "function_param" }],
    ["function_statement_no_params", holding("BLOCK", statement("function %1 %2 ( )", ...header))],
    ["function_param", expression("%1 %2", type, variable)],
    ["function_param_coma", open(expression("%1 %2 , %3", type, variable, rest)), { NAME: "function_param" }],
    ["return", open(statement("return %1", rest)), { NAME }],
    ["return_void", statement("return")],
    ["function_call", expression("%1 (%2)", field("FNAME", "f"), rest), { NAME }],
    ["function_call_noparams", expression("%1 ( )", field("FNAME", "f"))],
    ["function_call_ret", statement("call %1 (%2)", field("FUNC", "f"), rest), { NAME }],
    ["function_call_ret_noparams", statement("call %1 ( )", field("FUNC", "f"))],
  ],
};

export const DEFINITIONS = Object.entries(TABLE).flatMap(([category, entries]) =>
  entries.map(([type, json, shadows]) => ({ type, category, json, shadows }) as Definition),
);

export function defineBlocks(): void {
  Blockly.setLocale({
    ...(English as unknown as Record<string, string>),
    CONTROLS_IF_MSG_THEN: "",
    CONTROLS_IF_HELPURL: "",
  });
  for (const { type, category, json } of DEFINITIONS) {
    if (!json) continue;
    Blockly.Blocks[type] = {
      init(this: Blockly.Block) {
        this.jsonInit({ ...json, style: styleOf(category) });
      },
    };
  }
}

/** Named as Blockly's own blocks expect. */
export function styleOf(category: string): string {
  return `${category.toLowerCase()}_blocks`;
}
