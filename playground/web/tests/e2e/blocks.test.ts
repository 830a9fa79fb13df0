import { expect } from "vitest";
import sample from "../samples/blocks-1.xml?raw";
import { Playground, test as base, textOf } from "./playground";

const test = base.extend<{ blocks: Playground }>({
  blocks: async ({ welcomed }, use) => {
    await welcomed.press(/^Start with blocks/);
    await textOf(welcomed.view).toContain("program hello;");
    await use(welcomed);
  },
});

test.for<[string, string[], RegExp]>([
  ["factorial", ["5"], /It is 120\n$/],
  ["fibonacci", [], /^0 1 1 2 3 5 8 13 21 34 55 89 \n$/],
  ["gcd", ["84", "36"], /is 12\n$/],
  ["guess", ["21"], /Lower\./],
  ["pascal", [], / 1 5 10 10 5 1\n$/],
  ["primes", [], /^2 3 5 7 11 13 17 19 23 29 31 37 41 43 47 \n$/],
  ["sort", [], /^(( \d\d){8}\n){2}$/],
])("the example %s runs", async ([name, answers, output], { blocks }) => {
  await blocks.example(name);
  await textOf(blocks.view).toContain(`program ${name};`);
  await textOf(blocks.problems).toBe("No problems");
  await blocks.press("Run");
  for (const answer of answers) {
    await textOf(blocks.output).toMatch(/\? $/);
    await blocks.answer(answer);
  }
  await textOf(blocks.output).toMatch(output);
});

test("exported blocks can be imported, which adds them", async ({ blocks }) => {
  await blocks.upload("Import XML", "sample.xml", sample);
  await textOf(blocks.view).toContain("program sample;");
  await textOf(blocks.problems).toBe("No problems");
  const program = await blocks.view.textContent();
  const file = await blocks.download("Export XML", "kept");
  expect(file.name).toBe("kept.xml");

  await blocks.example("primes");
  await blocks.upload("Import XML", file.name, file.text);
  await textOf(blocks.view).toBe(program);
  await textOf(blocks.problems).toContain("Left out: 1 stack");

  await blocks.press("Clear blocks");
  await textOf(blocks.problems).toContain("Begin with a program block");
  await blocks.example("kept");
  await textOf(blocks.view).toBe(program);
});

test("a bad file gets a message, and leaves the workspace as it was", async ({ blocks }) => {
  await blocks.example("factorial");
  const before = await blocks.download("Export XML", "before");
  const deep = '<block type="return_void"><next>'.repeat(2900) + "</next></block>".repeat(2900);
  for (const [name, content, cause] of [
    ["cut.xml", sample.slice(0, 400), "line 5"],
    ["odd.xml", sample.replace("var_char", "colour_picker"), "line 11: the block colour_picker"],
    ["new.xml", sample.replace('format="1"', 'format="2"'), "it is in format 2"],
    ["deep.xml", `<xml>${deep}</xml>`, "nest"],
    ["notes.txt", sample, "must end in .xml"],
  ] as const) {
    await blocks.upload("Import XML", name, content);
    await textOf(blocks.alert).toMatch(new RegExp(`^Cannot open ${name}: .*${cause}`));
  }
  await blocks.page.reload();
  expect(await blocks.download("Export XML", "before")).toEqual(before);
});

test("an error, an instruction and a step each show their block", async ({ blocks }) => {
  const { page } = blocks;
  await blocks.example("factorial");
  await blocks.tab("TAC");
  await blocks.view.getByText("read_line").hover();
  await page.locator(".variable_read.lit").waitFor();
  await page.locator(".controls_whileUntil .variable_single_set").last().getByText("=").hover();
  await textOf(blocks.view.locator(".lit").first()).toContain("n - 1");
  await blocks.press("Step");
  await page.locator(".blocks .current").waitFor();

  await page.locator(".variable_read > .blocklyTextInputField").click();
  await page.keyboard.type("m\n");
  await textOf(blocks.problems).toContain("m is not declared");
  await page.locator(".variable_read.faulty").waitFor();
});

test("a block can be added by keyboard alone", async ({ blocks }) => {
  const { page } = blocks;
  await page.getByRole("button", { name: "Code it!" }).focus();
  const toMain = "Tab Tab Tab ArrowDown ArrowDown";
  const toPrint = "t ArrowDown ArrowDown ArrowDown ArrowDown ArrowRight";
  for (const key of `${toMain} ${toPrint} Enter`.split(" ")) await page.keyboard.press(key);
  await page.locator(".text_print.blocklyDragging").waitFor();
  await page.keyboard.press("Enter");
  await textOf(blocks.view).toContain('main {\n  print("Hello");\n}');
});

test("a link carries blocks", async ({ blocks, browser }) => {
  await blocks.example("gcd");
  const stranger = await browser.newContext();
  await textOf((await Playground.open(stranger, await blocks.link())).view).toContain(
    "program gcd;",
  );
  await stranger.close();
});

test("Compile it! prints the function directory and the quadruples", async ({ blocks }) => {
  await blocks.example("gcd");
  await blocks.press("Code it!");
  await blocks.press("Compile it!");
  await textOf(blocks.output).toMatch(/^Function directory\n.*gcd.*Quadruples\n0 era \[ 22/s);
  await blocks.tab("Quadruples");
  await textOf(blocks.view).toMatch(/^Function directory.*13000.*0 era \[ 22/s);
});
