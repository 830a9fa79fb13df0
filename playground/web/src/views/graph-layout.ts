// Where the boxes and arrows of a flow graph go.

import { type EdgeLabel, Graph, type GraphLabel, type NodeLabel, layout } from "@dagrejs/dagre";
import type { Procedure } from "../api";

/** The size of the text, and the room that a character and a row of it take. */
export const [FONT, COLUMN, ROW, PADDING] = [13, 7.9, 18, 8];

/** An instruction, by its index in the program, or a line of what an analysis has found. */
export interface Row {
  text: string;
  kind: "row" | "live" | "dominators";
  instruction?: number;
}

export interface Box {
  title: string;
  /** The entry and the exit have none. */
  rows: Row[];
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Arrow {
  kind: string;
  points: { x: number; y: number }[];
  /** Where its label goes. */
  x: number;
  y: number;
}

/** An arrow from a box back to itself. dagre leaves room for one, but its points do not touch the box. */
function loop(kind: string, { x = 0, y = 0, width }: NodeLabel): Arrow {
  const [side, reach] = [x + width / 2, 3 * ROW];
  const corners = [
    [0, 1],
    [reach, 1],
    [reach, -1],
    [0, -1],
  ] as const;
  return {
    kind,
    points: corners.map(([dx, dy]) => ({ x: side + dx, y: y + dy * (ROW - 3) })),
    x: side + 0.7 * reach,
    y,
  };
}

export function layOut({ blocks }: Procedure, rowsOf: (block: number) => Row[]) {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({ ranksep: 30, nodesep: 28, edgesep: 18, marginx: 12, marginy: 12 });
  const titleOf = (block: number | null) => (block === null ? "exit" : `B${block + 1}`);

  const nodes = [
    { title: "entry", rows: [] },
    ...blocks.map((_, block) => ({ title: titleOf(block), rows: rowsOf(block) })),
    { title: "exit", rows: [] },
  ];
  for (const { title, rows } of nodes) {
    const width = Math.max(5, ...rows.map(({ text }) => text.length)) * COLUMN + 2 * PADDING;
    graph.setNode(title, { width, height: (rows.length + 1) * ROW + PADDING });
  }
  graph.setEdge("entry", titleOf(blocks.length > 0 ? 0 : null), {}, "always");
  blocks.forEach(({ edges }, block) => {
    for (const { to, kind } of edges) {
      const label = kind === "always" ? {} : { width: kind.length * COLUMN, height: FONT };
      graph.setEdge(titleOf(block), titleOf(to), { ...label, labelpos: "c" }, kind);
    }
  });
  layout(graph);

  const boxes = nodes.map((node): Box => {
    const { x = 0, y = 0, width, height } = graph.node(node.title);
    return { ...node, left: x - width / 2, top: y - height / 2, width, height };
  });
  const arrows = graph.edges().map((edge): Arrow => {
    const { points = [], x = 0, y = 0 } = graph.edge(edge);
    const kind = edge.name ?? "always";
    return edge.v === edge.w ? loop(kind, graph.node(edge.v)) : { kind, points, x, y };
  });
  // The size that dagre gives leaves out an arrow that runs down the side.
  const { width = 0, height = 0 } = graph.graph();
  const xs = arrows.flatMap(({ points }) => points.map(({ x }) => x));
  const left = xs.reduce((least, x) => Math.min(least, x - PADDING), 0);
  const right = xs.reduce((most, x) => Math.max(most, x + PADDING), width);
  return { boxes, arrows, left, width: right - left, height };
}
