import { writeFileSync } from 'node:fs';
import { loadFigures } from './figures';

/* Draws docs/performance.svg: each saved figure as a share of its target. */

const [WIDTH, TOP, ROW, BAR] = [860, 56, 26, 14];
/** Where the bars start, and the length of one that just meets its target. */
const [LEFT, TARGET] = [330, 220];
const LONGEST_SHARE = 1.4;

/** It has its own background, as a page's theme need not be the system's. */
const STYLE = `
  text { font: 13px system-ui, sans-serif; fill: #1f2328 }
  .paper { fill: #ffffff } .note { fill: #59636e } .met { fill: #2a7ab9 } .missed { fill: #c4500e }
  line { stroke: #59636e; stroke-dasharray: 4 3 }
  @media (prefers-color-scheme: dark) {
    text { fill: #e6edf3 }
    .paper { fill: #14181d } .note { fill: #a3adb8 } .met { fill: #58a6e8 } .missed { fill: #f0883e }
    line { stroke: #a3adb8 }
  }`;

const escape = (text: string): string => text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);

const figures = Object.entries(loadFigures()).sort(([a], [b]) => a.localeCompare(b, 'en'));
if (figures.length === 0) throw new Error('There are no figures yet. Run "npm run bench" first.');

const rows = figures.map(([name, { value, unit, atMost }], index) => {
  const [y, verdict] = [TOP + index * ROW, value <= atMost ? 'met' : 'missed'];
  const length = Math.max(2, Math.round(Math.min(value / atMost, LONGEST_SHARE) * TARGET));
  return `<text x="${LEFT - 10}" y="${y + 12}" text-anchor="end">${escape(name)}</text>
<rect class="${verdict}" x="${LEFT}" y="${y}" width="${length}" height="${BAR}" rx="2"/>
<text x="${LEFT + LONGEST_SHARE * TARGET + 10}" y="${y + 12}">${value} ${escape(unit)}${verdict === 'met' ? '' : ', missed'}<tspan dx="4" class="note">(${atMost})</tspan></text>`;
});
const height = TOP + rows.length * ROW + 8;

writeFileSync(
  new URL('../docs/performance.svg', import.meta.url),
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" role="img">
<title>Each measure as a share of its target</title>
<style>${STYLE}
</style>
<rect class="paper" width="${WIDTH}" height="${height}" rx="8"/>
<text x="16" y="26" font-weight="600">Each measure as a share of its target. Shorter is better.</text>
<text class="note" x="${LEFT + TARGET}" y="${TOP - 12}" text-anchor="middle">target</text>
<text class="note" x="${LEFT + LONGEST_SHARE * TARGET + 10}" y="${TOP - 12}">measured (target)</text>
${rows.join('\n')}
<line x1="${LEFT + TARGET}" x2="${LEFT + TARGET}" y1="${TOP - 6}" y2="${height - 12}"/>
</svg>
`,
);
console.log(`Drew ${rows.length} figures in docs/performance.svg.`);
