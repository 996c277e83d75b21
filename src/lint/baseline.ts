import { dirname } from 'node:path';
import { compareText } from '../collections';
import { VhostLintError } from '../errors';
import { relativePath } from '../files/paths';
import { readJson, type Schema } from '../project/json-schema';
import type { Workspace } from '../project/workspace';
import type { Finding } from '../rules/engine/rule';
import { type Identity, identityOf, keyOf } from './identity';

const VERSION = 1;
const FIELDS = ['rule', 'file', 'vhost', 'line', 'text'];

const SCHEMA: Schema = {
  type: 'object',
  required: ['version', 'findings'],
  properties: {
    version: { type: 'number', enum: [VERSION] },
    findings: {
      type: 'array',
      items: {
        type: 'object',
        required: FIELDS,
        properties: Object.fromEntries(FIELDS.map((field) => [field, { type: 'string' }])),
      },
    },
  },
};

/** Paths count from the baseline's own folder, with links followed, so that it holds wherever and however it is run. */
const identityIn = (workspace: Workspace, path: string, finding: Finding): Identity =>
  identityOf(finding, relativePath(workspace.realPath(dirname(path)), workspace.realPath(finding.place.source.path)));

export function baselineText(workspace: Workspace, path: string, findings: readonly Finding[]): string {
  const identities = findings
    .map((finding) => identityIn(workspace, path, finding))
    .sort((a, b) => compareText(keyOf(a), keyOf(b)));
  return `${JSON.stringify({ version: VERSION, findings: identities }, null, 2)}\n`;
}

/** Known findings. Each entry excuses one finding, so a second copy of an old mistake is new. */
export class Baseline {
  private readonly left = new Map<string, number>();

  constructor(
    private readonly workspace: Workspace,
    private readonly path: string,
  ) {
    const label = workspace.showPath(path);
    if (workspace.files.kind(path) === 'missing')
      throw new VhostLintError(`there is no baseline ${label}; make it with --write-baseline`);
    const text = workspace.readText(path);
    const version = Number(/^\s*\{\s*"version"\s*:\s*(\d+)/.exec(text)?.[1]);
    if (version > VERSION)
      throw new VhostLintError(
        `${label} is a baseline of format ${version}, from a later vhost-lint; upgrade, or write it again`,
      );
    for (const identity of readJson<{ findings: Identity[] }>(text, SCHEMA, label).findings) {
      this.left.set(keyOf(identity), (this.left.get(keyOf(identity)) ?? 0) + 1);
    }
  }

  excuses(finding: Finding): boolean {
    const key = keyOf(identityIn(this.workspace, this.path, finding));
    const left = this.left.get(key) ?? 0;
    if (left > 0) this.left.set(key, left - 1);
    return left > 0;
  }
}
