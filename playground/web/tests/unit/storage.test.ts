import { beforeEach, expect, test, vi } from "vitest";
import { Drafts } from "../../src/store/drafts";
import { Settings } from "../../src/store/settings";
import { notices } from "../../src/ui/notices";
import { InputBox } from "../../src/console/input-box";
import { Verifier } from "../../src/views/verifier";
import withInput from "../samples/storage-1-input.json";
import sample from "../samples/storage-1.json";

const KEY = "bleeding-fox/draft/tac";
const example = { name: "example", text: "write 1", edited: false };
const earlierTexts = (drafts: Drafts) => drafts.earlier().map(({ text }) => text);

beforeEach(() => {
  vi.restoreAllMocks();
  localStorage.clear();
  sessionStorage.clear();
  notices.replaceChildren();
});

test("work of format 1 opens whole", () => {
  for (const [key, value] of Object.entries(sample))
    localStorage.setItem(key, JSON.stringify(value));
  const drafts = new Drafts("tac", example);
  expect(drafts.current).toEqual(sample[KEY].value);
  expect(drafts.earlier()).toEqual(sample["bleeding-fox/earlier/tac"].value);
  expect(new Settings().get()).toEqual(sample["bleeding-fox/settings"].value);
});

test("the input and the listing of format 1 open whole", () => {
  for (const [key, value] of Object.entries(withInput))
    localStorage.setItem(key, JSON.stringify(value));
  const box = new InputBox(vi.fn());
  box.show("tac");
  expect([box.input, box.forListing]).toEqual([
    "3 4\n",
    { set: ["n=2", "a[0]=3"], variables: true },
  ]);
  const verifier = new Verifier({ program: vi.fn(), input: vi.fn(), edit: vi.fn() });
  verifier.reset("tac");
  expect(verifier.element.querySelector("textarea")?.value).toBe("1: write 42");
  expect(new Settings().get()).toEqual(withInput["bleeding-fox/settings"].value);
});

test("work of a newer format is named, and never overwritten", () => {
  const newer = JSON.stringify({ format: 2, value: "something else" });
  localStorage.setItem(KEY, newer);
  new Drafts("tac", example).edit({ text: "write 2" });
  expect(notices.textContent).toContain("it is in format 2");
  expect(localStorage.getItem(KEY)).toBe(newer);
});

test("damaged work is set aside", () => {
  localStorage.setItem(KEY, "{ broken");
  expect(new Drafts("tac", example).current).toEqual(example);
  expect(localStorage.getItem(`${KEY}/damaged`)).toBe("{ broken");
  expect(notices.textContent).toContain("damaged");
});

test("what is replaced is kept, unless it was never edited", () => {
  const drafts = new Drafts("tac", example);
  drafts.replace({ ...example, text: "write 2" });
  drafts.edit({ text: "write 3" });
  drafts.replace(example);
  expect(earlierTexts(drafts)).toEqual(["write 3"]);
});

test("one tab does not erase the work of another", () => {
  const [first, second] = [new Drafts("tac", example), new Drafts("tac", example)];
  first.edit({ text: "write 2" });
  second.edit({ text: "write 3" });
  second.edit({ text: "write 4" });
  expect(earlierTexts(second)).toEqual(["write 2"]);
});

test("full storage is reported, and the work goes on", () => {
  vi.spyOn(Storage.prototype, "setItem").mockImplementation(() => {
    throw new Error("the quota is spent");
  });
  const drafts = new Drafts("tac", example);
  drafts.edit({ text: "write 2" });
  expect(drafts.current.text).toBe("write 2");
  expect(notices.textContent).toContain("save it as a file: the quota is spent");
});
