// The page in Chromium, used as a person uses it.

import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import {
  type Browser,
  type BrowserContext,
  type Locator,
  type Page,
  chromium,
} from "playwright-core";
import { test as base, expect, inject } from "vitest";

export class Playground {
  readonly editor: Locator;
  readonly fileName: Locator;
  readonly view: Locator;
  readonly output: Locator;
  readonly status: Locator;
  readonly problems: Locator;
  readonly alert: Locator;

  private constructor(readonly page: Page) {
    this.editor = page.getByRole("textbox", { name: "Program" });
    this.fileName = page.getByRole("region", { name: "Editor" }).locator(".status");
    this.view = page.getByRole("tabpanel");
    this.output = page.getByRole("log", { includeHidden: true });
    this.status = page
      .getByRole("region", { name: "Console" })
      .getByRole("status", { includeHidden: true });
    this.problems = page.getByRole("list", { name: "Problems" });
    this.alert = page.getByRole("alert").last();
  }

  static async open(context: BrowserContext, address = inject("address")): Promise<Playground> {
    const playground = new Playground(await context.newPage());
    await playground.page.goto(address);
    return playground;
  }

  press(name: string | RegExp): Promise<void> {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  tab(name: string): Promise<void> {
    return this.page.getByRole("tab", { name, exact: true }).click();
  }

  async choose(language: string): Promise<void> {
    await this.page.getByLabel("Language").selectOption(language);
    if (language === "roonie") await this.tab("Code");
  }

  /** Replaces the program. `fill` selects in the DOM, and loses that if colours arrive just then. */
  async write(text: string): Promise<void> {
    await this.editor.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  async example(name: string): Promise<void> {
    await this.press("Examples");
    await this.page
      .getByRole("group", { name: "Examples" })
      .getByRole("button", { name: new RegExp(`^${name}\\b`) })
      .click();
  }

  /** Clicks a line's number. */
  toggleBreakpoint(line: number): Promise<void> {
    return this.page
      .locator(".front .cm-lineNumbers")
      .getByText(String(line), { exact: true })
      .filter({ visible: true })
      .click();
  }

  /** The row of a variable in a paused run. */
  variable(name: string): Locator {
    const header = this.page.getByRole("rowheader", { name, exact: true });
    return this.page.getByRole("row").filter({ has: header }).getByRole("cell");
  }

  /** Answers a `read`. The prompt must have taken the focus by itself. */
  async answer(line: string): Promise<void> {
    await this.page.getByRole("textbox", { name: "Input", exact: true }).waitFor();
    await this.page.keyboard.type(`${line}\n`);
  }

  async upload(button: string, name: string, content: string | Buffer): Promise<void> {
    const [chooser] = await Promise.all([
      this.page.waitForEvent("filechooser"),
      this.press(button),
    ]);
    await chooser.setFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
  }

  async download(button: string, name: string): Promise<{ name: string; text: string }> {
    await this.press(button);
    await this.page.getByLabel("File name").fill(name);
    const [file] = await Promise.all([this.page.waitForEvent("download"), this.press("Download")]);
    return { name: file.suggestedFilename(), text: await readFile(await file.path(), "utf8") };
  }

  async link(): Promise<string> {
    await this.press("Link");
    const link = await this.page.getByRole("textbox", { name: "Link" }).inputValue();
    await this.press("Close");
    return link;
  }
}

/** Expects something of an element's text, as soon as that is so. */
export const textOf = (locator: Locator) => expect.poll(() => locator.textContent());
export const textsOf = (locator: Locator) => expect.poll(() => locator.allTextContents());

/** Expects an element to be whole on the screen, with nothing over it. */
export const isInSight = (locator: Locator) =>
  expect.poll(() =>
    locator.evaluate((element) => {
      const { left, top, bottom } = element.getBoundingClientRect();
      return [top + 2, bottom - 2].every((y) =>
        element.contains(document.elementFromPoint(left + 8, y)),
      );
    }),
  );

function launch(): Promise<Browser> {
  const executablePath = execFileSync("which", [process.env.CHROMIUM ?? "chromium"])
    .toString()
    .trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

interface Fixtures {
  browser: Browser;
  /** A new user's browser. The test fails if a page throws, warns or turns to another site. */
  context: BrowserContext;
  /** The page on a first visit. */
  welcomed: Playground;
  /** The page with the editor of Bleeding Fox in front. */
  app: Playground;
}

export const test = base.extend<Fixtures>({
  browser: [
    // eslint-disable-next-line no-empty-pattern -- Vitest reads a fixture's needs from the pattern.
    async ({}, use) => {
      const browser = await launch();
      await use(browser);
      await browser.close();
    },
    { scope: "file" },
  ],
  context: async ({ browser }, use) => {
    const context = await browser.newContext({ viewport: { width: 1366, height: 768 } });
    const faults: string[] = [];
    context.on("weberror", (error) => faults.push(String(error.error())));
    context.on("console", (message) => {
      const isRefusal =
        message.text().startsWith("Failed to load resource") &&
        message.location().url.includes("/api/");
      if (["warning", "error"].includes(message.type()) && !isRefusal) faults.push(message.text());
    });
    context.on("request", (request) => {
      if (!request.url().includes(inject("address"))) faults.push(request.url());
    });
    await use(context);
    await context.close();
    expect(faults).toEqual([]);
  },
  welcomed: async ({ context }, use) => use(await Playground.open(context)),
  app: async ({ welcomed }, use) => {
    await welcomed.press(/^Write code/);
    await use(welcomed);
  },
});
