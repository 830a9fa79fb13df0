// Files on the user's computer.

import { h } from "../ui/dom";

/** `gcd.BF` is `["gcd", "bf"]`. */
export function splitName(fileName: string): [stem: string, extension: string] {
  const dot = fileName.lastIndexOf(".");
  return dot < 0 ? [fileName, ""] : [fileName.slice(0, dot), fileName.slice(dot + 1).toLowerCase()];
}

/** By the command's rules: UTF-16 with a byte order mark, UTF-8, or else Windows-1252. */
export function decode(bytes: Uint8Array): string {
  const marked = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()];
  let text;
  try {
    text = new TextDecoder(marked ?? "utf-8", { fatal: !marked }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  if (text.includes("\0")) throw new Error("it is a binary file, not text");
  return text.replace(/\r\n?/g, "\n");
}

export async function readText(file: File, longest: number): Promise<string> {
  if (file.size > longest) throw new Error(`it is larger than the limit of ${longest >> 20} MiB`);
  return decode(new Uint8Array(await file.arrayBuffer()));
}

/** With no extensions, any file can be picked. */
export function pickFile(extensions: string[], open: (file: File) => void): void {
  const accept = extensions.map((extension) => `.${extension}`).join();
  const input = h("input", { type: "file", accept });
  input.addEventListener("change", () => {
    if (input.files?.[0]) open(input.files[0]);
  });
  input.click();
}

export function download(fileName: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  h("a", { href, download: fileName }).click();
  URL.revokeObjectURL(href);
}
