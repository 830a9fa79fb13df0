// The original's saved workspaces, if its corpus lies beside the checkout.

import { existsSync, readFileSync, readdirSync } from "node:fs";
import { resolve } from "node:path";
import { expect } from "vitest";
import { type Playground, test, textOf } from "./playground";

const corpus = resolve(import.meta.dirname, "../../../../../shared/corpus");
const isAbsent = !existsSync(corpus);
if (isAbsent) console.warn(`${corpus} is absent, so the original's workspaces are not compared.`);

async function quadruples(app: Playground): Promise<string | null> {
  await app.tab("Quadruples");
  return app.view.locator("pre").nth(1).textContent();
}

test.skipIf(isAbsent)("each workspace has the quadruples of its program", async ({ app }) => {
  const read = (name: string) => readFileSync(resolve(corpus, "roonie", name));
  const workspaces = readdirSync(resolve(corpus, "roonie")).filter((name) =>
    /^blocks_.*\.xml$/.test(name),
  );
  expect(workspaces).not.toEqual([]);
  await app.choose("roonie");
  for (const workspace of workspaces) {
    const program = workspace.replace(/xml$/, "roonie");
    await app.tab("Code");
    await app.upload("Open", program, read(program));
    await textOf(app.fileName).toBe(program);
    const expected = await quadruples(app);
    expect(expected).toContain(" end [ 24 ");

    await app.tab("Blocks");
    await app.press("Clear blocks");
    await app.upload("Import XML", workspace, read(workspace));
    await textOf(app.fileName).toBe(workspace);
    expect(await quadruples(app), workspace).toBe(expected);
  }
});
