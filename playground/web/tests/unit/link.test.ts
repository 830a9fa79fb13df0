// @vitest-environment node

import { deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { fromFragment, toFragment } from "../../src/store/link";
import withView from "../samples/link-1-view.txt?raw";
import sample from "../samples/link-1.txt?raw";

const linked = {
  editor: "bf",
  name: "año",
  text: "// año 🦊\nprogram sample { println(6 * 7); }\n",
};

test("a link of format 1 opens whole", async () => {
  expect(await fromFragment(sample.trim())).toEqual(linked);
});

test("a link of format 1 opens with its view", async () => {
  const view = { tab: "cfg", step: 3, shown: ["live", "fit"] };
  expect(await fromFragment(withView.trim())).toEqual({ ...linked, view });
});

test("a link carries its program", async () => {
  expect(await fromFragment(await toFragment(linked))).toEqual(linked);
});

test("a newer link is refused by its number", async () => {
  await expect(fromFragment(sample.replace("format=1", "format=7"))).rejects.toThrow("format 7");
});

test("a link that was cut short is refused, not half opened", async () => {
  await expect(fromFragment(sample.trim().slice(0, -4))).rejects.toThrow("cut short");
});

test("a link cannot unpack to any size", async () => {
  const program = deflateSync(" ".repeat(5 << 20)).toString("base64url");
  await expect(fromFragment(`#format=1&editor=bf&program=${program}`)).rejects.toThrow("too long");
});
