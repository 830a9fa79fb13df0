// A new user builds a factorial from the toolbox, with the mouse.

import type { Locator, Page } from "playwright-core";
import { expect } from "vitest";
import { test, textOf } from "./playground";

interface Point {
  x: number;
  y: number;
}

/** A block's top left corner, moved by so much. */
async function corner(block: Locator, dx = 0, dy = 0): Promise<Point> {
  const { e, f } = await block.evaluate((group: SVGGElement) => {
    const { e, f } = group.getScreenCTM() ?? new DOMMatrix();
    return { e, f };
  });
  return { x: e + dx, y: f + dy };
}

async function size(block: Locator) {
  return block.locator("> .blocklyPath").evaluate((path: SVGPathElement) => {
    const { width, height } = path.getBBox();
    return { width, height };
  });
}

/** Blockly moves and resizes blocks in the frame after a change. */
const drawn = (page: Page) => page.evaluate(() => new Promise(requestAnimationFrame));

const inside = (block: Locator, head: number) => corner(block, 20, head);
const below = async (block: Locator) => corner(block, 0, (await size(block)).height - 4);
const after = async (block: Locator) => corner(block, (await size(block)).width - 8, 0);

/** Drags a block from the toolbox so that its corner comes to a point. */
async function drag(page: Page, category: string, type: string, to: Point): Promise<Locator> {
  await page.getByRole("treeitem", { name: category }).click();
  const offered = page.locator(`.blocklyToolboxFlyout .blocklyBlockCanvas > .${type}`).first();
  // Clear of a value's plug, and of any field.
  const grip = { x: 11, y: 3 };
  const from = await corner(offered, grip.x, grip.y);
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  // By way of empty ground, since the stack makes room for a block that passes near it.
  const aside = { x: 560, y: from.y };
  await page.mouse.move(aside.x, aside.y, { steps: 4 });
  const held = page.locator(".blocklyDragging").first();
  const [id, at] = [await held.getAttribute("data-id"), await corner(held)];
  await page.mouse.move(aside.x + to.x - at.x, aside.y + to.y - at.y);
  await page.mouse.up();
  await drawn(page);
  return page.locator(`.blocklySvg .blocklyDraggable[data-id=${JSON.stringify(id)}]`);
}

/** Types into the fields of a block and of its defaults, from left to right. */
async function fillIn(block: Locator, ...texts: string[]): Promise<void> {
  const fields = await block.locator(".blocklyTextInputField").all();
  const placed = await Promise.all(
    fields.map(async (field) => ({ field, ...(await corner(field)) })),
  );
  for (const [index, { field }] of placed.sort((a, b) => a.x - b.x).entries()) {
    await field.click();
    await block
      .page()
      .locator(".blocklyHtmlInput")
      .fill(texts[index] ?? "");
    await block.page().keyboard.press("Enter");
    await drawn(block.page());
  }
}

async function pick(block: Locator, operator: string): Promise<void> {
  await block.locator("> .blocklyDropdownField").click();
  await block.page().getByRole("option", { name: operator, exact: true }).click();
  await drawn(block.page());
}

test("a factorial is dragged together, and run with typed input", async ({ welcomed: app }) => {
  const { page } = app;
  await app.press(/^Start with blocks/);
  const assign = async (at: Point, name: string) => {
    const block = await drag(page, "Variables", "variable_single_set", at);
    await fillIn(block, name, "1");
    return block;
  };

  const declare = await drag(
    page,
    "Variables",
    "variable_single",
    await inside(page.locator(".blocklySvg .main"), 26),
  );
  await fillIn(
    await drag(page, "Variables", "variable_single_name_comma", await after(declare)),
    "n",
    "f",
  );
  const read = await drag(page, "Variables", "variable_read", await below(declare));
  await fillIn(read, "n");
  const start = await assign(await below(read), "f");

  const loop = await drag(page, "Loops", "controls_whileUntil", await below(start));
  const condition = await drag(page, "Logic", "logic_compare", await after(loop));
  await fillIn(condition, "n", "1");
  await pick(condition, ">");
  const multiply = await assign(await inside(loop, 36), "f");
  const product = await drag(page, "Math", "math_arithmetic", await after(multiply));
  await fillIn(product, "f", "n");
  await pick(product, "*");
  const countDown = await assign(await below(multiply), "n");
  const difference = await drag(page, "Math", "math_arithmetic", await after(countDown));
  await fillIn(difference, "n", "1");
  await pick(difference, "-");

  const print = await drag(page, "Text", "text_print", await below(loop));
  await fillIn(await drag(page, "Variables", "variable_single_name", await after(print)), "f");

  const program = `program hello;
main {
  var int n, f;
  read(n);
  f = 1;
  while (n > 1) {
    f = f * n;
    n = n - 1;
  }
  print(f);
}
`;
  await textOf(app.view).toBe(program);
  await app.press("Run");
  await app.answer("20");
  await textOf(app.output).toBe("20\n2432902008176640000");

  await page.reload();
  await app.press("Code it!");
  await app.editor.waitFor();
  expect(await app.download("Save", "mine")).toEqual({ name: "mine.roonie", text: program });
});
