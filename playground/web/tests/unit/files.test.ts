import { expect, test } from "vitest";
import { decode, splitName } from "../../src/store/files";

test.each([
  ["UTF-8", Buffer.from("año\n")],
  ["UTF-8 with a mark and CRLF", Buffer.from("\ufeffaño\r\n")],
  ["UTF-16LE", Buffer.from("\ufeffaño\r\n", "utf16le")],
  ["UTF-16BE", Buffer.from("\ufeffaño\n", "utf16le").swap16()],
  ["Windows-1252", Buffer.from("año\r", "latin1")],
])("a file in %s is read", (_, bytes) => {
  expect(decode(bytes)).toBe("año\n");
});

test("a binary file is refused", () => {
  expect(() => decode(Uint8Array.of(0x7f, 0, 1))).toThrow("binary");
});

test("an extension is the last one, in any case", () => {
  expect(splitName("v1.2.BF")).toEqual(["v1.2", "bf"]);
  expect(splitName("Makefile")).toEqual(["Makefile", ""]);
});
