// On a projector, on a phone, with a screen reader, and when the server goes away.

import axe from "axe-core";
import { expect } from "vitest";
import { type Playground, isInSight, test, textOf, textsOf } from "./playground";

test("the keys work at once after Watch backpatching", async ({ welcomed }) => {
  await welcomed.press(/^Watch backpatching/);
  const counter = welcomed.view.locator(".counter");
  await textOf(counter).toMatch(/^1 of/);
  for (const key of ["ArrowRight", "PageDown", "PageDown", "ArrowLeft"])
    await welcomed.page.keyboard.press(key);
  await textOf(counter).toMatch(/^3 of/);
  await welcomed.tab("Backpatching");
  await textOf(counter).toMatch(/^3 of/);
  await welcomed.page.keyboard.press("PageUp");
  await textOf(counter).toMatch(/^2 of/);
});

test("on a projector, the empty console is only its bar, and each new instruction is in sight", async ({
  welcomed,
}) => {
  const { page, view } = welcomed;
  await page.setViewportSize({ width: 1280, height: 720 });
  await welcomed.press(/^Watch backpatching/);
  for (let times = 0; times < 4; times++) await welcomed.press(/Larger code/);
  expect((await page.getByRole("region", { name: "Console" }).boundingBox())?.height).toBeLessThan(
    60,
  );
  const steps = Number(await view.getByRole("slider").getAttribute("max"));
  for (let step = 1; step < steps; step++) {
    await page.keyboard.press("PageDown");
    const emitted = view.locator(".new");
    if ((await emitted.count()) > 0) await isInSight(emitted.last()).toBe(true);
  }
  await textOf(view.locator(".counter")).toBe(`${steps} of ${steps}`);
});

test("on a phone, Run and its output are in sight", async ({ app }) => {
  await app.page.setViewportSize({ width: 375, height: 667 });
  await app.write("program p { println(42); }");
  await isInSight(app.page.getByRole("button", { name: "Run", exact: true })).toBe(true);
  await app.press("Step");
  await textOf(app.view.locator(".current")).toContain("write 42");
  await app.press("Continue");
  await textOf(app.output).toBe("42\n");
  await isInSight(app.page.locator(".terminal")).toBe(true);
  expect(await app.page.evaluate(() => [scrollY, document.documentElement.scrollWidth])).toEqual([
    0, 375,
  ]);
});

test("the page goes on when the server is back", async ({ app, context }) => {
  await textOf(app.problems).toBe("No problems");
  await context.setOffline(true);
  await app.page.getByLabel("Language").selectOption("roonie");
  await textOf(app.fileName).toMatch(/\.roonie$/);
  await app.press("Run");
  for (const place of [app.problems, app.alert, app.output])
    await textOf(place).toContain("server does not answer");

  await context.setOffline(false);
  await textOf(app.problems).toBe("No problems");
  await textOf(app.page.locator("body")).not.toContain("does not answer");
  await app.tab("Blocks");
  await textOf(app.fileName).toBe("program.xml");
});

test("Roonie opens as it was left", async ({ app }) => {
  for (const [tab, file] of [
    ["Code", /\.roonie$/],
    ["Blocks", /\.xml$/],
  ] as const) {
    await app.page.getByLabel("Language").selectOption("roonie");
    await app.tab(tab);
    await textOf(app.fileName).toMatch(file);
    await app.choose("c");
    await textOf(app.fileName).toMatch(/\.c$/);
    await app.page.reload();
    await app.page.getByLabel("Language").selectOption("roonie");
    await textOf(app.fileName).toMatch(file);
  }
});

async function violations({ page }: Playground): Promise<string[]> {
  await page.evaluate(axe.source);
  const rules = { "label-content-name-mismatch": { enabled: true } };
  const found = await page.evaluate<axe.AxeResults>(`axe.run(${JSON.stringify({ rules })})`);
  return found.violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
  );
}

test.for(["light", "dark"] as const)(
  "axe finds nothing in the %s theme",
  async (colorScheme, { welcomed: app }) => {
    await app.page.emulateMedia({ colorScheme });
    expect(await violations(app)).toEqual([]);
    await app.press(/^Write code/);
    await app.write(
      "program p {\nvar n : integer;\nif n < 3 /* few */ then { println(2 * 3); };\n}",
    );
    await app.toggleBreakpoint(3);
    await app.press("Input");
    await app.press("Run");
    await textOf(app.status).toBe("Paused");
    await app.view.getByRole("option", { name: "2 * 3" }).hover();
    await textsOf(app.editor.locator(".lit-text")).not.toEqual([]);
    expect(await violations(app)).toEqual([]);
    for (const tab of ["Passes", "Flow graph", "Backpatching", "Verify"]) {
      await app.tab(tab);
      await app.view.locator(".code").first().waitFor();
      if (tab === "Backpatching") await app.press("Next backpatch");
      expect(await violations(app), tab).toEqual([]);
    }
  },
);
