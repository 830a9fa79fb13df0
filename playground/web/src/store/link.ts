// A program in the fragment of an address, which no server ever sees.

import { FORMAT, LONGEST_BLOCKS, checkFormat } from "./format";

export interface Linked {
  /** A language's name, or `blocks`. */
  editor: string;
  name: string;
  text: string;
  view?: LinkedView;
}

export interface LinkedView {
  tab: string | undefined;
  /** The index of the step of the backpatching. */
  step: number;
  /** What is on in the flow graph. */
  shown: string[];
}

type Bytes = Uint8Array<ArrayBuffer>;

async function through(bytes: Bytes, codec: CompressionStream | DecompressionStream) {
  const source = new ReadableStream<BufferSource>({
    start(controller) {
      controller.enqueue(bytes);
      controller.close();
    },
  });
  // A short link could unpack to gigabytes.
  let length = 0;
  const bounded = new TransformStream<Bytes, Bytes>({
    transform(chunk, controller) {
      length += chunk.length;
      if (length > LONGEST_BLOCKS) throw new RangeError();
      controller.enqueue(chunk);
    },
  });
  const reader = source.pipeThrough(codec).pipeThrough(bounded);
  return new Uint8Array(await new Response(reader).arrayBuffer());
}

export async function toFragment({ editor, name, text, view }: Linked): Promise<string> {
  const packed = await through(new TextEncoder().encode(text), new CompressionStream("deflate"));
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
  const program = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  const fields = new URLSearchParams({ format: String(FORMAT), editor, name });
  if (view?.tab) fields.set("view", view.tab);
  if (view?.step) fields.set("step", String(view.step + 1));
  for (const each of view?.shown ?? []) fields.append("show", each);
  // The program comes last, so that its checksum catches a link that is cut short.
  fields.set("program", program);
  return `#${fields.toString()}`;
}

export async function fromFragment(fragment: string): Promise<Linked> {
  const fields = new URLSearchParams(fragment.slice(1));
  checkFormat(fields.get("format"));
  try {
    const base64 = (fields.get("program") ?? "").replaceAll("-", "+").replaceAll("_", "/");
    const packed = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    const text = new TextDecoder().decode(
      await through(packed, new DecompressionStream("deflate")),
    );
    const [tab, step] = [fields.get("view"), (parseInt(fields.get("step") ?? "") || 1) - 1];
    const view = tab ? { tab, step, shown: fields.getAll("show") } : undefined;
    return {
      editor: fields.get("editor") ?? "",
      name: fields.get("name") ?? "program",
      text,
      view,
    };
  } catch (cause) {
    throw new Error("it is cut short, damaged or too long; ask for it again", { cause });
  }
}
