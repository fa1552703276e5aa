import { Graph, layout } from '@dagrejs/dagre';
import { type ReactNode, useId, useMemo } from 'react';
import { atomOf, atomText } from '../../query/conjunctive.js';
import { shortener } from '../../rdf/prefixes.js';
import type { ViewDefinitionFragment } from '../generated/graphql.js';

const CHARACTER_WIDTH = 7.3;
const NODE_HEIGHT = 28;
const MAX_LABEL_LENGTH = 36;
const ROOMY_WIDTH = 760;
/** Smaller than this, the labels could not be read, so the graph scrolls instead. */
const MIN_ZOOM = 0.75;

interface Point {
  readonly x: number;
  readonly y: number;
}

interface Label extends Point {
  readonly slot: string;
  readonly text: string;
  readonly width: number;
}

interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly nodes: readonly Label[];
  readonly edges: readonly (Label & { readonly points: readonly Point[]; readonly key: string })[];
}

function draw({ atoms }: ViewDefinitionFragment, rankdir: 'LR' | 'TB'): Drawing {
  const { shorten } = shortener(atoms.flatMap(atomOf));
  const brief = (slot: string): string => {
    const short = shorten(slot);
    return short.length > MAX_LABEL_LENGTH ? `…${short.slice(1 - MAX_LABEL_LENGTH)}` : short;
  };
  const label = (slot: string, padding: number, height: number, namedGraph?: string | null): object => {
    const text = namedGraph ? `${brief(slot)} in ${brief(namedGraph)}` : brief(slot);
    return { slot, text, width: text.length * CHARACTER_WIDTH + padding, height, labelpos: 'c' };
  };
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir, nodesep: 18, edgesep: 14, ranksep: 48, marginx: 4, marginy: 4 });
  for (const [at, { subject, predicate, object, graph: namedGraph }] of atoms.entries()) {
    for (const slot of [subject, object]) graph.setNode(slot, label(slot, 24, NODE_HEIGHT));
    graph.setEdge(subject, object, { ...label(predicate, 8, 16, namedGraph), key: `${at}` }, `${at}`);
  }
  layout(graph);
  const { width, height } = graph.graph();
  return {
    width,
    height,
    nodes: graph.nodes().map((id) => graph.node(id)),
    edges: graph.edges().map((id) => graph.edge(id)),
  };
}

/** Rounds the corners of a line through the points. */
function curve([first, ...rest]: readonly Point[]): string {
  const bends = rest.map(({ x, y }, at) => {
    const next = rest[at + 1];
    return next ? `Q${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}` : `L${x} ${y}`;
  });
  return `M${first.x} ${first.y}${bends.join('')}`;
}

function Box({ label, height, className }: { label: Label; height: number; className?: string }): ReactNode {
  const { slot, text, x, y, width } = label;
  const radius = slot.startsWith('?') ? height / 2 : 4;
  return (
    <g transform={`translate(${x} ${y})`}>
      <title>{slot}</title>
      <rect className={className} x={-width / 2} y={-height / 2} width={width} height={height} rx={radius} />
      <text>{text}</text>
    </g>
  );
}

/** A view's triple patterns: subjects and objects are nodes, and predicates are arrows. */
export function ViewGraph({ view }: { view: ViewDefinitionFragment }): ReactNode {
  const arrow = useId();
  const { width, height, nodes, edges } = useMemo(() => {
    const across = draw(view, 'LR');
    const down = across.width > ROOMY_WIDTH ? draw(view, 'TB') : across;
    return down.width < across.width ? down : across;
  }, [view]);
  const kindOf = (slot: string): string | undefined =>
    view.columns.includes(slot) ? 'column' : slot.startsWith('?') ? 'variable' : undefined;
  const patterns = view.atoms.map((atom) => atomText(atomOf(atom)));
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls sideways, also by keyboard
    <div className="scrolls" tabIndex={0}>
      <svg
        className="view-graph"
        role="img"
        aria-label={`The view ${view.name} joins ${patterns.join(', ')}`}
        viewBox={`0 0 ${width} ${height}`}
        style={{ width: '100%', maxWidth: width, minWidth: width * MIN_ZOOM }}
      >
        <marker id={arrow} viewBox="0 0 8 8" refX={8} refY={4} markerWidth={6} markerHeight={6} orient="auto">
          <path d="M0 0L8 4L0 8Z" />
        </marker>
        {edges.map(({ key, points }) => (
          <path key={key} className="edge" d={curve(points)} markerEnd={`url(#${arrow})`} />
        ))}
        {edges.map((edge) => (
          <Box key={edge.key} label={edge} height={16} className={kindOf(edge.slot)} />
        ))}
        {nodes.map((node) => (
          <Box key={node.slot} label={node} height={NODE_HEIGHT} className={kindOf(node.slot) ?? 'constant'} />
        ))}
      </svg>
    </div>
  );
}
