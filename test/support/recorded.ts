import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { NOWHERE, ROOT } from './helpers';

const RECORDED = join(ROOT, 'fixtures/recorded');

export const VERSIONS = ['1.3', '2.2', '2.4'];

const jsonLines = (...path) =>
  readFileSync(join(RECORDED, ...path), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

export const probesOf = (version) => jsonLines('routing', version, 'probes.jsonl');

/** Each with the options that read it as it was served. */
export const routingCases = (apache) =>
  jsonLines('routing', apache, 'cases.jsonl').map((each) => ({
    ...each,
    options: { cwd: NOWHERE, apache, hosts: 'hosts', files: { 'httpd.conf': each.config, hosts: each.hosts ?? '' } },
  }));

export const folderCases = (kind) =>
  readdirSync(join(RECORDED, kind)).map((name) => {
    const cwd = join(RECORDED, kind, name);
    return { name, cwd, expected: JSON.parse(readFileSync(join(cwd, 'expected.json'), 'utf8')) };
  });

/** As the recordings have it: the vhost's line, 0 for the main server, null for a refusal. */
export const servedBy = ({ outcome, line }) => (outcome === 'refused' ? null : (line ?? 0));
