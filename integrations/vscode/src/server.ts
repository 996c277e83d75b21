import { resolve } from 'node:path';
import { load, VhostLintError } from '../../../src';
import { pathOf, uriOf } from '../../../src/lsp/positions';
import { startServer } from '../../../src/lsp/server';
import { type Outline, outlineOf } from '../../../src/report/outline';
import { printable } from '../../../src/report/printable';
import { ROUTE, type RouteAnswer, type RouteQuestion } from './protocol';

const filesOf = ({ file, children = [] }: Outline): string[] => [...(file ? [file] : []), ...children.flatMap(filesOf)];

function route({ url, uri, folder, unsaved }: RouteQuestion): RouteAnswer {
  const files = Object.fromEntries(Object.entries(unsaved).map(([each, text]) => [pathOf(each), text]));
  try {
    const outline = outlineOf(load(pathOf(uri), { cwd: folder, files }).trace(url, { follow: true }));
    const uris = Object.fromEntries(outline.flatMap(filesOf).map((file) => [file, uriOf(resolve(folder, file))]));
    return { outline, uris };
  } catch (error) {
    if (error instanceof VhostLintError) return { refusal: printable(error.message) };
    throw error;
  }
}

startServer({}).onRequest(ROUTE, route);
