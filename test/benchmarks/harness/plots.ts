import { parse, View } from 'vega';
import { compile } from 'vega-lite';

/** Okabe and Ito's colours, which stay apart for colour-blind readers. */
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00'];
const CONFIG = {
  font: 'Helvetica, Arial, sans-serif',
  range: { category: COLOURS },
  title: { anchor: 'start', fontSize: 15, offset: 12 },
  axis: { labelFontSize: 11, titleFontSize: 12, gridColor: '#e8e8e8' },
  header: { labelFontSize: 12, labelFontWeight: 'bold', title: null },
  legend: { orient: 'bottom', labelFontSize: 12, labelLimit: 300, title: null },
};

export const nominal = (field, more = {}) => ({ field, type: 'nominal', sort: null, ...more });
export const quantity = (field, title, more = {}) => ({ field, type: 'quantitative', title, ...more });

/** A Vega-Lite specification as SVG. */
export function drawPlot(title, specification) {
  const { spec } = compile({ title, background: 'white', padding: 12, config: CONFIG, ...specification });
  return new View(parse(spec), { renderer: 'none' }).toSVG();
}

/**
 * Bars of `{ group, series, value }`, in a panel for each `row` and `column`. A `note` is written over its bar.
 * On a logarithmic axis the bars rise from the power of ten below the least value.
 */
export function groupedBars(values, { x, y, width, isLogarithmic = false, domain }) {
  const drawn = values.filter(({ value }) => Number.isFinite(value) && (value > 0 || !isLogarithmic));
  const floor = 10 ** (Math.ceil(Math.log10(Math.min(...drawn.map(({ value }) => value)))) - 1);
  const inOrder = (field) => ({ sort: [...new Set(values.map((value) => value[field]))] });
  const scale = isLogarithmic ? { type: 'log', domainMin: floor, nice: true } : { domain };
  const axis = isLogarithmic ? { format: ',~g', tickCount: 5 } : {};
  const encoding = {
    x: nominal('group', { ...inOrder('group'), title: x, axis: { labelAngle: 0 } }),
    xOffset: nominal('series', inOrder('series')),
    y: quantity('value', y, { scale, axis, stack: null }),
  };
  const legend = inOrder('series').sort.length > 5 ? { columns: 3 } : {};
  const bars = { color: nominal('series', { ...inOrder('series'), legend }), y2: { datum: isLogarithmic ? floor : 0 } };
  const notes = {
    transform: [{ filter: 'datum.note' }],
    mark: { type: 'text', dy: -6, fontSize: 10 },
    encoding: { text: { field: 'note' } },
  };
  const facets = ['row', 'column'].filter((field) => field in values[0]);
  const spec = { width, height: 190, encoding, layer: [{ mark: 'bar', encoding: bars }, notes] };
  if (facets.length === 0) return { data: { values: drawn }, ...spec };
  return {
    data: { values: drawn },
    facet: Object.fromEntries(facets.map((field) => [field, nominal(field, inOrder(field))])),
    spec,
  };
}
