import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import * as library from '../src';
import { ROOT } from './support/helpers';

/** Each may import only from those before it. */
const LAYERS = [
  'grammar',
  'src',
  'src/apache',
  'src/files',
  'src/source',
  'src/load',
  'src/model',
  'src/patterns',
  'src/routing',
  'src/response',
  'src/analysis',
  'src/rules',
  'src/project',
  'src/lint',
  'src/report',
  'src/index',
  'src/cli',
  'src/lsp',
];

const layerOf = (path) => LAYERS.findLastIndex((layer) => path.startsWith(`${layer}/`) || path === `${layer}.ts`);

const SOURCES = ['grammar', 'src'].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => ({ path: `${folder}/${name}`, text: readFileSync(join(ROOT, folder, name), 'utf8') })),
);

const pathsWith = (pattern) => SOURCES.filter(({ text }) => pattern.test(text)).map(({ path }) => path);

test('imports run one way', () => {
  const imports = SOURCES.flatMap(({ path, text }) =>
    [...text.matchAll(/(?:from |import\()'(\.[^']*)'/g)].map(([, target]) => [
      path,
      `${join(dirname(path), target)}.ts`,
    ]),
  );
  expect(imports.length).toBeGreaterThan(500);
  expect(imports.filter(([from, to]) => layerOf(to) > layerOf(from))).toEqual([]);
});

test('only the front ends print, exit or read the environment', () => {
  expect(
    pathsWith(/\bprocess\.(?:std|exit|env)|\bconsole\./).filter((path) => !/^src\/(?:cli|lsp)\//.test(path)),
  ).toEqual([]);
});

test('nothing opens a socket or asks DNS, only git is ever run, and the disk is read in one place', () => {
  expect(pathsWith(/'node:(?:net|dns|https?|dgram|tls)/)).toEqual([]);
  expect(pathsWith(/'node:child_process'/)).toEqual(['src/files/git.ts']);
  expect(pathsWith(/'node:fs'/).filter((path) => !path.startsWith('src/cli/'))).toEqual(['src/files/disk.ts']);
});

test('the library exports no more than it promises to keep', () => {
  expect(Object.keys(library).sort()).toEqual(['VhostLintError', 'diff', 'lint', 'load', 'rules']);
});
