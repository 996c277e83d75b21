import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { picture } from '../../scripts/terminal-picture.mjs';
import { svgOf } from '../../scripts/terminal-svg.mjs';
import { ROOT } from '../support/helpers';

test.runIf(process.platform === 'linux')('the picture is what the command prints; "npm run picture" redraws it', () => {
  expect(readFileSync(`${ROOT}/docs/terminal.svg`, 'utf8')).toBe(picture());
});

test('a run keeps its colour and its column, and markup stays text', () => {
  expect(svgOf('ab \x1b[31m <i>\x1b[39m', 'title')).toContain(
    '<text x="53.6" y="56" textLength="25.2" fill="#ff8a80" xml:space="preserve">&lt;i&gt;</text>',
  );
});

test('a code that cannot be drawn is refused', () => {
  expect(() => svgOf('\x1b[K', 'title')).toThrow('cannot draw');
});
