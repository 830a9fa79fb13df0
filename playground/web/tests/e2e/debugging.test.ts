import { expect } from "vitest";
import { test, textOf, textsOf } from "./playground";

const CALLS = `int v[1200];
int twice(int n) {
  int m = 2 * n;
  return m;
}
int main() {
  int k = 21;
  v[1199] = 7;
  printf("%d", twice(k));
  return 0;
}`;

test("Run pauses at a breakpoint, with the callers' variables and whole arrays", async ({
  app,
}) => {
  const line = app.page.locator(".current-line");
  await app.choose("c");
  await app.write(CALLS);
  await app.toggleBreakpoint(4);
  await app.press("Run");
  await textOf(line).toBe("  return m;");
  await textOf(app.variable("m")).toBe("42");
  await app.page
    .getByRole("group", { name: "Calls" })
    .getByRole("button", { name: "main" })
    .click();
  await textOf(app.variable("k")).toBe("21");
  await textOf(line).toContain("twice(k)");

  await app.press("all of v");
  await app.press("More");
  await textOf(app.page.getByLabel("Elements", { exact: true })).toMatch(/^\[0\]0.*\[1199\]7$/);
  await app.press("Close");
  await app.press("Continue");
  await textOf(app.output).toBe("42");
});

test("a breakpoint follows its line, and may be on the first", async ({ app }) => {
  await app.write("program p {\nprintln(1);\nprintln(2);\n}");
  await app.toggleBreakpoint(2);
  for (const key of ["ControlOrMeta+Home", "Enter", "ArrowDown", "ArrowDown", "ControlOrMeta+b"])
    await app.editor.press(key);
  await textsOf(app.page.locator(".cm-lineNumbers .breakpoint")).toEqual(["3", "4"]);
  await app.press("Run");
  await textOf(app.page.locator(".current-line")).toBe("println(1);");
  await app.press("Continue");
  await textOf(app.page.locator(".current-line")).toBe("println(2);");
});

test("Back undoes a step, with its output and its input, even after an error", async ({ app }) => {
  const line = app.page.locator(".current-line");
  await app.write("program p {\nvar n : integer;\nread(n);\nprintln(n);\nprintln(6 / n);\n}");
  await app.press("Step");
  await textOf(line).toBe("read(n);");
  await app.press("Step");
  await app.answer("0");
  await textOf(line).toBe("println(n);");
  await app.press("Step");
  await textOf(line).toBe("println(6 / n);");
  await app.press("Step");
  await textOf(app.status).toMatch(/^Failed/);

  await app.press("Back");
  await textOf(app.status).toBe("Paused");
  await textOf(app.output).toBe("0\n0\n");
  await app.page.keyboard.press("Shift+F8");
  await app.page.keyboard.press("Shift+F8");
  await textOf(line).toBe("read(n);");
  await textOf(app.output).toBe("");
  await app.press("Continue");
  await app.answer("3");
  await textOf(app.output).toBe("3\n3\n2\n");
});

test("a step that follows Back at once waits for it", async ({ app }) => {
  const line = app.page.locator(".current-line");
  await app.write(
    "program p {\nvar i : integer;\nwhile i < 50000 { i = i + 1; };\nprintln(1);\nprintln(2);\n}",
  );
  for (const number of [2, 4]) await app.toggleBreakpoint(number);
  await app.press("Run");
  await textOf(line).toContain("while");
  await app.toggleBreakpoint(2);
  await app.press("Continue");
  await textOf(line).toBe("println(1);");
  await app.press("Step");
  await textOf(line).toBe("println(2);");
  for (const key of ["Shift+F8", "F8", "F9"]) await app.page.keyboard.press(key);
  await textOf(app.status).toMatch(/^Done/);
  await textOf(app.output).toBe("1\n2\n");
});

test("the outermost callers of a deep recursion can be reached", async ({ app }) => {
  await app.choose("c");
  await app.write(
    "int f(int n) {\nif (n) return f(n - 1);\nreturn 0;\n}\nint main() { int k = 300; return f(k); }",
  );
  await app.toggleBreakpoint(3);
  await app.press("Run");
  await textOf(app.page.getByRole("group", { name: "Calls" })).toContain("289 more");
  await app.press("main");
  await textOf(app.variable("k")).toBe("300");
});

test("after Step and an edit, F9 runs the new program", async ({ app }) => {
  await app.write("program p { println(1); }");
  await app.press("Step");
  await textOf(app.status).toBe("Paused");
  await app.write("program p { println(2); }");
  await app.page.keyboard.press("F9");
  await textOf(app.output).toBe("2\n");
});

test("the input box is read by each run, and is kept", async ({ app }) => {
  await app.write("program p { var a, b : integer; read(a); read(b); println(a * b); }");
  await app.press("Input");
  await app.page.keyboard.type("6");
  await app.page.reload();
  await app.press("Run");
  await app.answer("7");
  await textOf(app.output).toBe("7\n42\n");
});

test("a listing takes start values, and shows its final variables", async ({ app }) => {
  await app.choose("tac");
  await app.example("textbook");
  await app.press("Input");
  await app.page.getByLabel("Start values").fill("n = 10");
  await app.press("Run");
  await textOf(app.output).toBe("Final variables\na = 55\nb = 89\nn = 0\n");

  await app.write("1: integer n\n2: write n\n3: n := n + 1");
  await app.page.getByLabel("Show final variables").check();
  await app.press("Run");
  await textOf(app.output).toBe("10Final variables\nn = 11\n");

  await app.write("write 1");
  await app.press("Run");
  await textOf(app.output).toContain("clear the start values");
});

test("with three errors, Run shows the first", async ({ app }) => {
  await app.write("program p {\na = 1;\nb = 2;\nc = 3;\n}");
  await app.press("Run");
  await textsOf(app.output.locator(".error")).toHaveLength(3);
  expect(
    await app.page
      .locator(".terminal")
      .evaluate((it) => [it.scrollTop, it.scrollHeight > it.clientHeight]),
  ).toEqual([0, true]);
});

test("of an endless println, all is kept and little is laid out", async ({ app }) => {
  await app.write("program p { while 0 < 1 { println(1); }; }");
  await app.press("Run");
  await textOf(app.status).toMatch(/^Failed/);
  expect((await app.output.textContent())?.indexOf("error")).toBe(256 << 10);
  const laidOut = () =>
    app.output.evaluate((log) => {
      const isSkipped = (node: Node) =>
        node instanceof HTMLElement && getComputedStyle(node).contentVisibility === "auto";
      return [...log.childNodes]
        .filter((node) => !isSkipped(node))
        .reduce((sum, node) => sum + (node.textContent?.length ?? 0), 0);
    });
  expect(await laidOut()).toBeLessThan(2000);
  await expect
    .poll(() =>
      app.page
        .locator(".terminal")
        .evaluate((it) => it.scrollHeight - it.scrollTop - it.clientHeight),
    )
    .toBeLessThan(30);
});
