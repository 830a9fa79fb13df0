import { expect, test } from "vitest";
import type { Step } from "../../src/api";
import { listingColours } from "../../src/editor/listing-colours";
import { replay } from "../../src/views/replay";

test.each([
  [
    "3: if x1 < 2.5 goto 7; // on",
    "label 3:|keyword if|number 2.5|keyword goto|number 7|comment // on",
  ],
  ['write := "a // b"', 'string "a // b"'],
  ["t1 := #1 # one", "number 1|comment # one"],
  ["a[i] := call f", "keyword call"],
  [" 0:apila_int(0)", "label  0:|keyword apila_int|number 0"],
])("%s is coloured", (line, expected) => {
  const pieces = listingColours(line).map(
    ({ kind, range }) => `${kind} ${line.slice(range.from, range.to)}`,
  );
  expect(pieces.join("|")).toBe(expected);
});

test("a hole is open, then just filled, then filled", () => {
  const nothing: Step = {
    rule: "",
    range: { from: 0, to: 0 },
    emitted: [],
    backpatches: [],
    lists: [],
  };
  const steps = [
    {
      ...nothing,
      emitted: [{ number: 1, text: "goto _" }],
      lists: [{ name: "true", jumps: [1], is_cut: false }],
    },
    { ...nothing, lists: [{ name: "false", jumps: [1], is_cut: false }] },
    { ...nothing, backpatches: [{ jumps: [1], target: 2 }] },
    { ...nothing, emitted: [{ number: 2, text: "write _" }] },
  ];
  expect(replay(steps, 0)).toEqual([
    { number: 1, text: "goto ", isNew: true, hole: { list: "true" } },
  ]);
  expect(replay(steps, 1)[0]?.hole).toEqual({ list: "false" });
  expect(replay(steps, 2)[0]?.hole).toMatchObject({ target: 2, isJustFilled: true });
  expect(replay(steps, 3)).toMatchObject([{ hole: { isJustFilled: false } }, { text: "write _" }]);
});
