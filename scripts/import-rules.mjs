// ESLint rules for the inside of a package. Which package may import which is a table in eslint.config.js.
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';

/** @import { Rule } from 'eslint' */
/** @typedef {Map<string, Set<string>>} Graph What each folder imports. */

const SOURCE_FOLDER = /^.*[\\/](?:apps|libs)[\\/][^\\/]+[\\/]src(?=[\\/])/;
const RELATIVE_IMPORT = /\b(?:from |import[ (])\s*'(\.[^']*)'/g;
const EXEMPT = /\.(test|fixture)\.|(^|[\\/])generated[\\/]/;
/** One run reads each package about once, and an editor's long-lived linter still sees changes. */
const GRAPH_LIFE_MS = 10_000;

/** @type {Map<string, { graph: Graph, readAt: number }>} */
const graphs = new Map();

/**
 * The folder directly under `src` that holds a path. A file directly under `src` counts as a folder.
 * @param {string} src
 * @param {string} path
 */
function folderOf(src, path) {
  const [first] = relative(src, path).split(sep);
  return first?.replace(/\.tsx?$/, '') || 'index';
}

/** @param {string} src */
function graphOf(src) {
  const known = graphs.get(src);
  if (known && Date.now() - known.readAt < GRAPH_LIFE_MS) return known.graph;
  /** @type {Graph} */
  const graph = new Map();
  for (const name of readdirSync(src, { recursive: true, encoding: 'utf8' })) {
    if (!/\.tsx?$/.test(name) || EXEMPT.test(name)) continue;
    const file = join(src, name);
    const imported = graph.get(folderOf(src, file)) ?? new Set();
    graph.set(folderOf(src, file), imported);
    for (const [, path = ''] of readFileSync(file, 'utf8').matchAll(RELATIVE_IMPORT)) {
      imported.add(folderOf(src, resolve(file, '..', path)));
    }
  }
  graphs.set(src, { graph, readAt: Date.now() });
  return graph;
}

/**
 * The shortest chain of imports from one folder to another, if there is one.
 * @param {Graph} graph
 * @param {string} from
 * @param {string} to
 */
function chainBetween(graph, from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [folder, chain] of chains) {
    for (const next of graph.get(folder) ?? []) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return chains.get(to);
}

/** @type {Rule.RuleModule} */
const oneWay = {
  create(context) {
    const [src] = SOURCE_FOLDER.exec(context.filename) ?? [];
    if (!src) return {};
    const from = folderOf(src, context.filename);
    const project = resolve(src, '../../..');
    return {
      /** @param {Rule.Node} node */
      ':matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType) > Literal.source'(
        node,
      ) {
        if (node.type !== 'Literal' || !String(node.value).startsWith('.')) return;
        const target = resolve(context.filename, '..', String(node.value));
        const to = folderOf(src, target);
        if (to === '..') {
          const isInAPackage = ['apps', 'libs'].includes(folderOf(project, target));
          if (isInAPackage && folderOf(join(src, '..'), target) === '..') {
            context.report({ node, message: 'Import another package by its @ledgerline name.' });
          }
        } else if (to !== from) {
          const back = chainBetween(graphOf(src), to, from);
          if (back)
            context.report({ node, message: `Folders import one way: ${[from, ...back].join(' -> ')}.` });
        }
      },
    };
  },
};

/** @type {Rule.RuleModule} */
const oneBarrel = {
  create(context) {
    const [src] = SOURCE_FOLDER.exec(context.filename) ?? [];
    if (!src || context.filename === join(src, 'index.ts')) return {};
    return {
      Program(node) {
        const own = node.body.filter(({ type }) => type !== 'ImportDeclaration');
        const passesOn = own.map(
          (one) =>
            one.type === 'ExportAllDeclaration' ||
            (one.type === 'ExportNamedDeclaration' && one.specifiers.length > 0),
        );
        if (/[\\/]index\.tsx?$/.test(context.filename) || (own.length > 0 && passesOn.every(Boolean))) {
          context.report({
            node,
            message: 'Only src/index.ts is a barrel. Import from the file that declares it.',
          });
        }
      },
    };
  },
};

export default { rules: { 'one-way': oneWay, 'one-barrel': oneBarrel } };
