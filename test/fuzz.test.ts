import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diff, lint, load, VhostLintError } from '../src';
import { decode } from '../src/source/decode';
import { apacheVersion } from './support/arbitraries';
import { NOWHERE, seeded } from './support/helpers';
import { mutants } from './support/mutations';

function expectSound(files, apache) {
  const options = { cwd: NOWHERE, files, apache };
  for (const finding of lint('httpd.conf', options).findings) {
    expect(finding.rule === 'internal-error' ? finding.message : '').toBe('');
    for (const { file, line, column } of [
      finding,
      { ...finding, line: finding.endLine, column: finding.endColumn },
      ...finding.related,
    ]) {
      const lines = decode(files[file]).text.split('\n');
      // A lone carriage return may count as a line end.
      const [most, widest] =
        lines.some((each) => /\r(?!$)/.test(each)) || lines.at(-1)?.endsWith('\r')
          ? [lines.join('\r').split('\r').length, files[file].length]
          : [lines.length, lines[line - 1]?.length];
      expect(
        line >= 1 && line <= most && column >= 1 && column <= widest + 1,
        `${file}:${line}:${column} ${finding.rule}`,
      ).toBe(true);
    }
    expect(finding.endLine > finding.line || finding.endColumn >= finding.column).toBe(true);
  }
  try {
    const configuration = load('httpd.conf', options);
    configuration.map();
    expect(diff(configuration, load('httpd.conf', options)).changes).toEqual([]);
  } catch (error) {
    if (!(error instanceof VhostLintError)) throw error;
  }
}

const version = fc.option(apacheVersion, { nil: undefined, freq: 2 });

test('mutated fixtures never crash, and every position is inside its file', { timeout: 0 }, () => {
  fc.assert(fc.property(mutants(8), version, expectSound), seeded(1_000));
});

test('nor do random bytes', { timeout: 0 }, () => {
  const soup = fc.array(
    fc.constantFrom(
      ...'<>/"\'\\#${}\n\r \t*:\ufeff\u00a0“”',
      'VirtualHost ',
      'Macro ',
      'Use ',
      'Define ',
      'IfModule ',
      'Include ',
      'ServerName ',
      'a',
      '80',
    ),
    { maxLength: 60, size: 'max' },
  );
  const bytes = fc.oneof(
    fc.uint8Array({ maxLength: 80, size: 'max' }),
    soup.map((pieces) => pieces.join('')),
  );
  fc.assert(
    fc.property(bytes, version, (content, apache) => expectSound({ 'httpd.conf': Buffer.from(content) }, apache)),
    seeded(1_000),
  );
});
