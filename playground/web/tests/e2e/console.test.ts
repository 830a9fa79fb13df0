import { expect } from "vitest";
import { Playground, test, textOf, textsOf } from "./playground";

test("output comes while a loop runs, another tab works, and Stop stops", async ({
  app,
  context,
}) => {
  await app.write("program p { var i : integer; println(7); while i < 1 { }; }");
  // The stepping machine is too slow to reach the step limit before the test ends.
  await app.press("Step");
  await app.press("Continue");
  await textOf(app.output).toBe("7\n");

  const other = await Playground.open(context);
  await other.write("program q { println(8); }");
  await other.page.keyboard.press("F9");
  await textOf(other.status).toMatch(/^Done: \d steps$/);
  await textOf(other.output).toBe("8\n");

  await textOf(app.status).toBe("Running…");
  await Promise.all([
    app.page.waitForRequest((request) => request.method() === "DELETE"),
    app.press("Stop"),
  ]);
  await textOf(app.status).toBe("Stopped");
});

test("stepping shows the line and the variables, to the last digit", async ({ app }) => {
  await app.write("program p {\nvar n : integer;\nread(n);\nn = n - 1;\nprintln(n);\n}");
  const line = app.page.locator(".current-line");
  const value = app.page.getByRole("table", { name: "Variables" }).getByRole("cell").first();
  await app.press("Step");
  await textOf(line).toBe("read(n);");
  await app.press("Step");
  await app.answer("9223372036854775807");
  await textOf(line).toBe("n = n - 1;");
  await textOf(value).toBe("9223372036854775807");
  await app.press("Instruction");
  await textOf(app.view.locator(".current")).toBe("5: n := _t1");
  await app.press("Over");
  await textOf(value).toBe("9223372036854775806");
  await app.press("Continue");
  await textOf(app.output).toBe("9223372036854775807\n9223372036854775806\n");
});

test("a failure shows its place and cause", async ({ app }) => {
  await app.write("program p {\nvar n : integer;\nread(n);\n}");
  await app.press("Run");
  await app.press("End input");
  await textOf(app.output).toContain("found the end of the input");
  await textOf(app.page.locator(".current-line")).toBe("read(n);");
});

test("endless output meets its limit", async ({ app }) => {
  await app.choose("tac");
  await app.write('1: write "again and again\\n"\n2: goto 1');
  await app.press("Run");
  await textOf(app.output.locator(".error")).toContain("the output limit");
});

test("a run that the server has lost says so", async ({ app }) => {
  await app.write("program p { var n : integer; read(n); }");
  const [request] = await Promise.all([app.page.waitForRequest("**/api/runs/*"), app.press("Run")]);
  await textOf(app.status).toBe("Waiting for input");
  await fetch(request.url(), { method: "DELETE" });
  await app.answer("1");
  await textOf(app.output).toContain("left alone for too long");
});

test("markup in a program stays text everywhere", async ({ app }) => {
  const markup = "<i id=made>x</i>";
  const made = app.page.locator("#made");
  await app.upload("Open", `${markup.slice(0, 11)}.tac`, `write "${markup}"`);
  await textOf(app.editor).toContain(markup);
  await app.press("Run");
  await textOf(app.output).toBe(markup);
  for (const tab of ["Optimised", "Flow graph"]) {
    await app.tab(tab);
    await textOf(app.view).toContain(markup);
    expect(await made.count()).toBe(0);
  }
  await app.write(`1: ${markup}`);
  await app.press("Run");
  await textOf(app.output).toContain(`1: ${markup}`);
  await textsOf(made).toEqual([]);
});
