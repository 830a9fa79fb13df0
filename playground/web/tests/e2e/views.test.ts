import { expect } from "vitest";
import { Playground, test, textOf, textsOf } from "./playground";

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
  await app.press(/Larger code/);
  await app.page.reload();
  expect((await look()).color).not.toBe(before.color);
  expect((await look()).size).toBeGreaterThan(before.size);
});

test("each pass of the optimiser is a diff", async ({ app }) => {
  await app.write(LOOP);
  await app.tab("Passes");
  const first = app.view.locator("section").first();
  await textOf(first.getByRole("heading")).toMatch(/^constants /);
  await textOf(first.locator(".removed").first()).toBe("−8: _t2 := 2 * 3");
  await textOf(first.locator(".added").first()).toBe("+8: _t2 := 6");
});

test("the flow graph shows live variables and dominators, and fits its pane", async ({ app }) => {
  await app.write(
    LOOP.replace("i = i + 1;", "if i < 1 then { i = 2; }; ".repeat(4) + "i = i + 1;"),
  );
  await app.tab("Flow graph");
  for (const name of ["Live variables", "Dominators"]) await app.press(name);
  const box = app.view.locator(".box").filter({ hasText: /^B3/ });
  await textsOf(box.locator("text")).toEqual([
    "B3",
    "dom {B1, B3}",
    "in {i}",
    "5: if i < 1 goto 7",
    "out {i}",
  ]);
  const overflows = () =>
    app.view.locator(".graphs").evaluate((it) => it.scrollHeight > it.clientHeight);
  expect(await overflows()).toBe(true);
  await app.press("Fit");
  expect(await overflows()).toBe(false);
});

test("a link keeps the view", async ({ app, browser }) => {
  await app.write(LOOP);
  await app.tab("Backpatching");
  await app.press("Next backpatch");
  const [step, toStep] = [await app.view.locator(".counter").textContent(), await app.link()];
  await app.tab("Flow graph");
  await app.press("Dominators");
  const stranger = await browser.newContext();
  await textOf((await Playground.open(stranger, toStep)).view.locator(".counter")).toBe(step);
  await textOf((await Playground.open(stranger, await app.link())).view).toContain("dom {B1}");
  await stranger.close();
});

test("a pasted listing is verified against the source, and is kept", async ({ app }) => {
  const listing = app.page.getByLabel("Your listing");
  const finding = app.page.getByRole("status", { name: "Finding", includeHidden: true });
  await app.write("program p { var n : integer; read(n); if n >= 5 then { println(n); }; }");
  await app.tab("Verify");
  await listing.fill("FUNCTION main :\nREAD v\nIF v <= #5 GOTO l\nWRITE v\nLABEL l :\nRETURN #0");
  await app.page.reload();
  await app.press("Verify");
  await textOf(finding).toMatch(/^The listing does not behave.*input:\s+5\n/s);

  await listing.fill("read n\nif n < 5 goto L\nprint n\nL: halt");
  await app.press("Verify");
  await textOf(finding).toMatch(/^No difference found/);
  await app.write("program p { }");
  await textOf(finding).toBe("");
});

test("a block that jumps to itself has an arrow that comes back to it", async ({ app }) => {
  await app.choose("tac");
  await app.write("i = 0\nL1: i = i + 1\nprint i\nif i < 10 goto L1\nprint 0");
  await app.tab("Flow graph");
  const box = await app.view.locator(".box").filter({ hasText: "i < 10" }).boundingBox();
  const head = await app.view.locator(".on-true polygon").boundingBox();
  expect(Math.abs((head?.x ?? 0) - (box ? box.x + box.width : NaN))).toBeLessThan(3);
});
