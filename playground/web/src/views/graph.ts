// The flow graphs, drawn.

import type { Line, Procedure } from "../api";
import { button, fill, h, reveal, svg } from "../ui/dom";
import { type Arrow, type Box, type Row, FONT, PADDING, ROW, layOut } from "./graph-layout";
import { type LightSource, type Setting, type View, note, startsIn } from "./view";

/** Laying out more than these would hold up the page. */
const MOST_BLOCKS = 300;
const LONGEST_ROW = 48;

/** A curve that leaves and arrives straight, and rounds the corners between. */
function curve(points: Arrow["points"]): string {
  const segments = points.map(({ x, y }, index) => {
    const next = points[index + 1];
    if (index === 0 || !next) return `${index === 0 ? "M" : "L"}${x},${y}`;
    return `Q${x},${y} ${(x + next.x) / 2},${(y + next.y) / 2}`;
  });
  return segments.join(" ");
}

function drawArrow({ kind, points, x, y }: Arrow): SVGElement {
  const [from = { x, y }, to = { x, y }] = points.slice(-2);
  const angle = (Math.atan2(to.y - from.y, to.x - from.x) * 180) / Math.PI;
  const transform = `translate(${to.x} ${to.y}) rotate(${angle})`;
  return svg(
    "g",
    { class: `arrow on-${kind}` },
    svg("path", { d: curve(points) }),
    svg("polygon", { points: "0,0 -8,-3.5 -8,3.5", transform }),
    kind !== "always" && svg("text", { x, y }, kind),
  );
}

/** A set, in as many rows as it takes. */
function factRows(kind: Row["kind"], label: string, members: string[]): Row[] {
  const set = `${label} {${members.join(", ")}}`;
  const pieces = set.match(new RegExp(`\\S.{0,${LONGEST_ROW - 8}}(?= |$)|\\S+`, "g")) ?? [];
  return pieces.map((text, index) => ({ kind, text: index > 0 ? `  ${text}` : text }));
}

function rowsOf(
  { blocks, facts }: Procedure,
  block: number,
  lines: Line[],
  { shown }: Setting,
): Row[] {
  const instructions = (blocks[block]?.instructions ?? []).map((instruction): Row => {
    const text = lines[instruction]?.listed ?? "";
    return {
      kind: "row",
      instruction,
      text: text.length > LONGEST_ROW ? `${text.slice(0, LONGEST_ROW - 1)}…` : text,
    };
  });
  const { live_in = [], live_out = [], dominators = [] } = facts[block] ?? {};
  return [
    ...factRows("dominators", "dom", dominators),
    ...factRows("live", "in", live_in),
    ...instructions,
    ...factRows("live", "out", live_out),
  ].filter(({ kind }) => kind === "row" || shown.has(kind));
}

export function graphs(
  procedures: Procedure[],
  lines: Line[],
  setting: Setting,
  lightSource: LightSource,
): View {
  if (procedures.flatMap(({ blocks }) => blocks).length > MOST_BLOCKS) {
    return note(
      `There are over ${MOST_BLOCKS} basic blocks. Draw them with \`--emit cfg\` and Graphviz.`,
    );
  }
  const drawn = new Map<number, SVGElement>();

  const drawBox = ({ title, rows, left, top, width, height }: Box) => {
    const drawRow = ({ text, kind, instruction }: Row, position: number) => {
      const row = svg(
        "g",
        { class: kind, transform: `translate(0 ${PADDING / 2 + (position + 1) * ROW})` },
        svg("rect", { x: 1, width: width - 2, height: ROW }),
        svg("text", { x: PADDING, y: ROW / 2 }, text),
      );
      if (instruction === undefined) return row;
      row.addEventListener("pointerenter", () => lightSource(lines[instruction]?.range ?? null));
      row.addEventListener("pointerleave", () => lightSource(null));
      drawn.set(instruction, row);
      return row;
    };
    return svg(
      "g",
      { class: "box", transform: `translate(${left} ${top})` },
      svg("rect", { width, height, rx: title.startsWith("B") ? 5 : height / 2 }),
      svg("text", { class: "title", x: width / 2, y: (PADDING + ROW) / 2 }, title),
      rows.map(drawRow),
    );
  };

  const figure = (procedure: Procedure) => {
    const { boxes, arrows, left, width, height } = layOut(procedure, (block) =>
      rowsOf(procedure, block, lines, setting),
    );
    const picture = svg(
      "svg",
      {
        viewBox: `${left} 0 ${width} ${height}`,
        style: `--width: ${width / FONT}em; --shape: ${width / height}`,
      },
      svg("g", { "font-size": FONT }, arrows.map(drawArrow), boxes.map(drawBox)),
    );
    return h("figure", {}, h("figcaption", {}, procedure.name), picture);
  };

  const canvas = h("div", { class: "graphs code", tabindex: 0 });
  let current: number | null = null;
  const markRows = (name: string, isMarked: (index: number) => boolean) => {
    for (const [index, row] of drawn) row.classList.toggle(name, isMarked(index));
    reveal(canvas.querySelector(`.${name}`));
  };
  const draw = () => {
    canvas.classList.toggle("fit", setting.shown.has("fit"));
    fill(canvas, procedures.map(figure));
    markRows("current", (index) => index === current);
  };
  const toggle = (name: string, label: string, title: string) => {
    const flip = () => {
      if (!setting.shown.delete(name)) setting.shown.add(name);
      element.ariaPressed = String(setting.shown.has(name));
      draw();
    };
    const element = button(label, flip, { title, "aria-pressed": String(setting.shown.has(name)) });
    return element;
  };
  const controls = h("div", { class: "bar" }, [
    toggle("live", "Live variables", "Those that are live into each block, and out of it"),
    toggle("dominators", "Dominators", "The blocks that every path to a block goes through"),
    toggle("fit", "Fit", "Shrink each graph to the pane"),
  ]);
  draw();
  return {
    element: h("div", { class: "stack" }, controls, canvas),
    light: (source) =>
      markRows("lit", (index) => !!lines[index] && startsIn(lines[index].range, source)),
    standAt: (instruction) => {
      current = instruction;
      markRows("current", (index) => index === current);
    },
  };
}
