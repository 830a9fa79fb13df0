import { expect, inject } from "vitest";
import { Playground, test, textOf, textsOf } from "./playground";

const PROGRAM = "program p { println(1); } // año";

test("text is coloured, and an error is underlined as it is typed", async ({ app }) => {
  await app.write("program p { /* 🦊 */ var total : integer; totl = 1; }");
  await textsOf(app.editor.locator(".cm-lintRange-error")).toEqual(["totl"]);
  await textsOf(app.editor.locator(".keyword")).toEqual(["program", "var", "integer"]);
  await textsOf(app.editor.locator(".comment")).toEqual(["/* 🦊 */"]);
  await textOf(app.problems).toContain("did you mean total?");

  await app.problems.getByRole("listitem").filter({ hasText: "E0101" }).getByRole("button").click();
  await app.page.keyboard.type("total");
  await textsOf(app.editor.locator(".cm-lintRange-error")).toEqual([]);
});

test("each tab's work survives a reload", async ({ app, context }) => {
  await app.write(PROGRAM);
  const other = await Playground.open(context);
  await textOf(other.editor).toBe(PROGRAM);
  await other.write("program other { }");
  await app.page.reload();
  await textOf(app.editor).toBe(PROGRAM);
});

test("a link carries a program, and what it replaces is kept", async ({ app, context }) => {
  await app.write(PROGRAM);
  const link = await app.link();
  await app.write("program later { }");
  const other = await Playground.open(context, link);
  await textOf(other.editor).toBe(PROGRAM);
  await other.press("Examples");
  await other.page.getByRole("group", { name: "Examples" }).getByRole("button").last().click();
  await textOf(other.editor).toBe("program later { }");

  await other.page.goto(link.slice(0, -6));
  await textOf(other.alert).toContain("cut short");
  await textOf(other.editor).toBe("program later { }");
});

test("a file opens in its language's editor, and is saved", async ({ app }) => {
  await app.upload("Open", "old.TAC", Buffer.from('write "año"\r\n', "latin1"));
  await textsOf(app.editor.locator(".string")).toEqual(['"año"']);
  await app.upload("Open", "picture.tac", Buffer.from([137, 80, 0, 0]));
  await textOf(app.alert).toContain("binary");
  expect(await app.download("Save", "new")).toEqual({ name: "new.tac", text: 'write "año"\n' });
});

test("a program over the limit is told so", async ({ app }) => {
  await app.upload("Open", "long.bf", "\n".repeat(600_000) + PROGRAM);
  await textOf(app.problems).toContain("limit of 1 MiB");
});

test.for([
  ["listing.txt", "1: write 5;\n2: halt;", "listing.tac"],
  ["faulty.out", "1: write 5;\n2: goto 9;", "faulty.tac"],
  ["main.txt", "int main() { return 0; }", "main.c"],
  ["words.txt", ": twice 2 * ; 3 twice .", "words.fth"],
  ["source.in", PROGRAM, "source.bf"],
] as const)("%s opens in the editor that suits its text", async ([name, text, shown], { app }) => {
  await app.choose("lisp");
  await app.upload("Open", name, text);
  await textOf(app.fileName).toBe(shown);
});

test("TAC's first example is a right program", async ({ app }) => {
  await app.choose("tac");
  await textOf(app.fileName).toBe("squares.tac");
  await textOf(app.problems).toBe("No problems");
});

test("a wrong method gets an error that can be shown", async () => {
  const response = await fetch(`${inject("address")}api/compile`);
  expect([response.status, await response.json()]).toEqual([
    405,
    { error: "this address does not take that method" },
  ]);
});
