import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expressionFault } from '../../src/apache/expression-fault';
import { evaluateCondition, evaluateString } from '../../src/patterns/expression';
import { condition, mutated, REQUEST, scope, string } from '../support/expressions';
import { seeded, tree, writeTree } from '../support/helpers';
import { exchange, freePorts, loadLines, refusalOf, withApache } from './server';

const HEAD = `${loadLines('mpm_event', 'authz_core', 'headers')}ServerName a.test\nErrorLog /dev/null\nPidFile pid\n`;

const cases = (change = (texts) => texts) =>
  fc.oneof(
    { weight: 3, arbitrary: change(condition).map((text) => ({ kind: 'condition', text })) },
    { weight: 1, arbitrary: change(string).map((text) => ({ kind: 'string', text })) },
  );

const argument = (text) => `"expr=${text.replace(/["\\]/g, '\\$&')}"`;
const lineFor = ({ kind, text }, index = 0) =>
  `Header always set X-${index} ${kind === 'condition' ? 'yes ' : ''}${argument(text)}\n`;

/** The file's reader would fill it in before the expression is parsed. */
const hasNoDefine = ({ text }) => !text.includes('${');

test('we refuse an expression exactly when "apache2 -t" does', { timeout: 0 }, () => {
  const cwd = tree();
  const parameters = seeded(300);
  const tally = { accepted: 0, refused: 0 };
  const disagreements: string[] = [];
  for (const each of fc.sample(cases(mutated).filter(hasNoDefine), parameters)) {
    writeTree(cwd, { 'httpd.conf': HEAD + lineFor(each) });
    const [theirs, ours] = [refusalOf(cwd, 'httpd.conf'), expressionFault(each.text, each.kind, () => false)];
    if (Boolean(theirs) === Boolean(ours)) tally[theirs ? 'refused' : 'accepted']++;
    else disagreements.push(`${each.kind} ${each.text}\n  ${ours ? `only we: ${ours.reason}` : theirs}`);
  }
  console.log(`expressions (seed ${parameters.seed}): ${JSON.stringify(tally)}, ${disagreements.length} disagreements`);
  expect(disagreements.join('\n')).toBe('');
  expect(Math.min(tally.accepted, tally.refused)).toBeGreaterThan(parameters.numRuns / 10);
});

async function headersFor(cwd, batch) {
  const [port] = await freePorts(1);
  const lines = batch.map(lineFor).join('');
  writeTree(cwd, { 'httpd.conf': `${HEAD}Listen 127.0.0.1:${port}\n${lines}` });
  const { REQUEST_URI, QUERY_STRING, HTTP_HOST } = REQUEST.variables;
  const request = `HEAD ${REQUEST_URI}?${QUERY_STRING} HTTP/1.0\r\nHost: ${HTTP_HOST}\r\nX-A: ${REQUEST.headers['x-a']}\r\n\r\n`;
  const answer = await withApache(cwd, ['127.0.0.1', port], () => exchange('127.0.0.1', port, request));
  return new Map([...answer.matchAll(/^X-(\d+): ?(.*)\r$/gm)].map(([, index, value]) => [Number(index), value]));
}

test('an expression has the value that Apache gives it', { timeout: 0 }, async () => {
  const cwd = tree();
  const parameters = seeded(2_000);
  const isValid = ({ kind, text }) => hasNoDefine({ text }) && !expressionFault(text, kind);
  // In base64, any bytes can travel in a header.
  const encoded = ({ kind, text }) => ({ kind, text: kind === 'string' ? `%{base64:-${text}}` : text });
  const all = fc.sample(cases().map(encoded).filter(isValid), parameters);
  const disagreements: string[] = [];
  let unknown = 0;
  for (let start = 0; start < all.length; start += 1_000) {
    const batch = all.slice(start, start + 1_000);
    const headers = await headersFor(cwd, batch);
    for (const [index, { kind, text }] of batch.entries()) {
      const ours = kind === 'string' ? evaluateString(text, scope) : evaluateCondition(text, scope).holds;
      const theirs = kind === 'string' ? headers.get(index) : headers.has(index);
      if (ours === undefined) unknown++;
      else if (ours !== theirs) disagreements.push(`${text}\n  Apache: ${theirs}; we: ${ours}`);
    }
  }
  console.log(
    `${all.length} values (seed ${parameters.seed}): ${unknown} unknown, ${disagreements.length} disagreements`,
  );
  expect(disagreements.join('\n')).toBe('');
  expect(unknown).toBeLessThan(all.length / 100);
});
