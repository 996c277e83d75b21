// Draws text with ANSI colours as a terminal window would show it.
const COLUMNS = 104;
const CELL = { width: 8.4, height: 20 };
const MARGIN = 20;
const TITLE_BAR = 28;

const COLOURS = { 31: '#ff8a80', 32: '#72d397', 33: '#f0b849', 34: '#82b4ff', 36: '#6fd3e0' };
const STYLES = {
  1: { bold: true },
  2: { dim: true },
  22: { bold: false, dim: false },
  39: { colour: undefined },
  ...Object.fromEntries(Object.entries(COLOURS).map(([code, colour]) => [code, { colour }])),
};

const escaped = (text) => text.replace(/[&<>]/g, (sign) => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;' })[sign]);

function cellsOf(line) {
  let style = {};
  return [...line.matchAll(/\x1b\[(\d+)m|./gu)].flatMap(([character, code]) => {
    if (character === '\x1b' || (code && !STYLES[code])) throw new Error(`cannot draw ${JSON.stringify(line)}`);
    if (code) style = { ...style, ...STYLES[code] };
    return code ? [] : [{ character, style }];
  });
}

/** Between words, where a terminal would cut through one. */
function wrapped(cells) {
  if (cells.length <= COLUMNS) return [cells];
  const end = cells.findLastIndex(({ character }, index) => index <= COLUMNS && character === ' ') + 1 || COLUMNS;
  return [cells.slice(0, end), ...wrapped(cells.slice(end))];
}

/** Each run is set at its column and to its width, so that marks line up in whatever font the reader has. */
function rowOf(cells, y) {
  const starts = cells.flatMap(({ style }, column) => (style === cells[column - 1]?.style ? [] : [column]));
  return starts.flatMap((start, index) => {
    const run = cells.slice(start, starts[index + 1]).map(({ character }) => character);
    const text = run.join('').trim();
    if (text === '') return [];
    const { bold, dim, colour } = cells[start].style;
    const x = MARGIN + (start + run.findIndex((character) => character !== ' ')) * CELL.width;
    const fill = colour ?? (dim && '#989eae');
    const paint = `${fill ? ` fill="${fill}"` : ''}${bold ? ' font-weight="bold"' : ''}`;
    const length = ([...text].length * CELL.width).toFixed(1);
    return [
      `<text x="${x.toFixed(1)}" y="${y}" textLength="${length}"${paint} xml:space="preserve">${escaped(text)}</text>`,
    ];
  });
}

export function svgOf(output, title) {
  const rows = output.trimEnd().split('\n').map(cellsOf).flatMap(wrapped);
  const width = Math.ceil(COLUMNS * CELL.width) + 2 * MARGIN;
  const height = TITLE_BAR + rows.length * CELL.height + 2 * MARGIN - 8;
  const lines = rows.flatMap((cells, row) => rowOf(cells, TITLE_BAR + MARGIN + row * CELL.height + 8));
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">
<title>${escaped(title)}</title>
<rect width="${width}" height="${height}" rx="10" fill="#1a1c23"/>
${[0, 1, 2].map((index) => `<circle cx="${MARGIN + 5 + index * 18}" cy="20" r="5.5" fill="#454958"/>`).join('')}
<g font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="14" fill="#e3e5ec">
${lines.join('\n')}
</g>
</svg>
`;
}
