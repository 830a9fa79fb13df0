// The editor, key by key.

import { expect } from "vitest";
import { type Playground, test, textOf } from "./playground";

const linesOf = (app: Playground) =>
  expect.poll(() => app.editor.locator(".cm-line").allTextContents());

test("a program that is typed straight through is indented, and has no extra brace", async ({
  app,
}) => {
  await app.write(" ");
  await app.page.keyboard.press("Backspace");
  await app.page.keyboard.type("program p {\nwhile 1 < 0 {\nprintln(1);\n};\nprintln(2);\n}");
  await linesOf(app).toEqual([
    "program p {",
    "  while 1 < 0 {",
    "    println(1);",
    "  };",
    "  println(2);",
    "}",
  ]);
});

test("Enter between two braces opens an indented line", async ({ app }) => {
  await app.write("program p {\n  while 1 < 0 {}");
  await app.page.keyboard.press("ArrowLeft");
  await app.page.keyboard.type("\nx");
  await linesOf(app).toEqual(["program p {", "  while 1 < 0 {", "    x", "  }"]);
});

test("Tab indents, and after Escape it leaves", async ({ app }) => {
  await app.write("program p { }");
  for (const key of ["Tab", "Tab", "Shift+Tab", "Escape", "Tab"])
    await app.page.keyboard.press(key);
  await linesOf(app).toEqual(["  program p { }"]);
  expect(await app.editor.evaluate((editor) => editor.matches(":focus"))).toBe(false);
});

test.for([
  ["bf", "program p { }"],
  ["roonie", "program p; main { }"],
  ["tiny", "{ write 1 }"],
  ["c", "int main() { return 0; }"],
  ["lisp", "(princ 1)"],
  ["forth", "1 ."],
  ["tac", "write 1"],
  ["ewvm", "START STOP"],
] as const)("Ctrl+/ makes a comment in %s", async ([language, text], { app }) => {
  await app.choose(language);
  await app.write(`${text}\n) nonsense (`);
  await textOf(app.problems).toContain("error");
  await app.page.keyboard.press("ControlOrMeta+/");
  await textOf(app.problems).toBe("No problems");
});
