import { expect } from "vitest";
import { test, textOf, textsOf } from "./playground";

const LOOP = `program p {
  var i : integer;
  while i < 3 {
    i = i + 1;
  };
  println(2 * 3);
}`;

test("a loop's backpatching is stepped through, forward and back", async ({ app }) => {
  await app.write(LOOP);
  await app.tab("Backpatching");
  const holes = app.view.locator(".instruction:has(.hole)");
  const open = ["3: if i < 3 goto _true list", "4: goto _false list"];
  await app.press("Forward →");
  await app.press("Forward →");
  await textsOf(holes).toEqual(open);
  await textOf(app.page.locator(".lit-line")).toContain("while i < 3");

  await app.press("Next backpatch");
  await textsOf(holes).toEqual(["3: if i < 3 goto 5", "4: goto 8"]);
  await textsOf(app.view.locator(".backpatch")).toEqual(["backpatch({3}, 5)", "backpatch({4}, 8)"]);
  await app.page.keyboard.press("ArrowLeft");
  await textsOf(holes).toEqual(open);
});

test("an instruction lights its source, and a line its instructions", async ({ app }) => {
  await app.write(LOOP);
  await app.view.getByRole("option", { name: "_t1 := i + 1" }).hover();
  await textOf(app.page.locator(".lit-line")).toBe("    i = i + 1;");
  await app.editor.getByText("println").hover();
  await textsOf(app.view.locator(".lit")).toEqual([
    "8: _t2 := 2 * 3",
    "9: write _t2",
    "10: writeln",
  ]);
});

test("the views can be used by keyboard", async ({ app }) => {
  await app.write(LOOP);
  await app.tab("TAC");
  await app.page.keyboard.press("ArrowRight");
  await textOf(app.view).toContain("write 6");
  for (const key of ["Tab", "ArrowDown", "ArrowDown"]) await app.page.keyboard.press(key);
  await textOf(app.page.locator(".lit-line")).toContain("var i");
});

test("the flow graph is drawn, with every arrow inside the picture", async ({ app }) => {
  await app.write(LOOP.replace("i = i + 1;", "if i < 1 && i > 0 then { i = 2; }; i = i + 1;"));
  await app.tab("Flow graph");
  await textsOf(app.view.locator(".arrow.on-true")).toHaveLength(3);
  const isInside = await app.view.locator("svg").evaluate((picture: SVGSVGElement) => {
    const [drawn, frame] = [picture.getBBox(), picture.viewBox.baseVal];
    return drawn.x >= frame.x && drawn.x + drawn.width <= frame.x + frame.width;
  });
  expect(isInside).toBe(true);
});

test("the theme and the size of the code are kept", async ({ app }) => {
  const look = () =>
    app.editor.evaluate((editor) => {
      const { color, fontSize } = getComputedStyle(editor);
      return { color, size: parseFloat(fontSize) };
    });
  const before = await look();
  await app.press("Dark");
  await app.press("Larger code");
  await app.page.reload();
  expect((await look()).color).not.toBe(before.color);
  expect((await look()).size).toBeGreaterThan(before.size);
});
