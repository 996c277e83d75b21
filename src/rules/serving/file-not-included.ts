import { basename, extname } from 'node:path';
import type { Statement } from '../../../grammar/config/ast';
import { sameName } from '../../../grammar/config/nesting';
import { FileError } from '../../files/file-system';
import type { Config } from '../../load/effective-config';
import { firstValue } from '../../load/node-queries';
import { LimitError } from '../../source/budget';
import { type Span, spanOf } from '../../source/source';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';

/** Backups, samples, templates, and files renamed to switch them off. */
const SET_ASIDE =
  /^[.#_]|~$|^readme|\.conf\W|\.conf_|[._-](?:ba?c?k(?:up)?\d*|bkp|disabled?|off|old|orig|rej|save\d*|sw[op]|te?mp|dist|default|sample|example|template|tmpl|tpl|j2|erb|in|md|unused|inactive|rpm\w+|dpkg-\w+|ucf-\w+|\d{6,})$/i;

function firstVhost(statements: readonly Statement[]): Statement | undefined {
  for (const statement of statements) {
    if (statement.kind !== 'section') continue;
    const found = sameName(statement.name, 'virtualhost') ? statement : firstVhost(statement.body);
    if (found) return found;
  }
  return undefined;
}

function vhostIn(path: string, { store }: Config): Span | undefined {
  try {
    const file = store.files.kind(path) === 'file' ? store.get(path) : undefined;
    const vhost = file && firstVhost(file.tree.statements);
    return vhost && spanOf(file, vhost);
  } catch (error) {
    if (error instanceof FileError || error instanceof LimitError) return undefined;
    throw error;
  }
}

export default defineRule({
  id: 'file-not-included',
  severity: 'warning',
  summary: 'A file with a vhost sits in an included folder and misses the pattern',
  details:
    'Usually it lacks the .conf suffix. Backups, samples and files that were renamed to switch them off (.bak, .disabled, .rpmsave and the like) are left alone.',
  given: { files: { 'sites/shop.example.com': '<VirtualHost *:80>\n    ServerName shop.example.com\n</VirtualHost>' } },
  wrong: 'IncludeOptional sites/*.conf',
  right: 'IncludeOptional sites/*',
  *check({ config, place }) {
    const candidates = config.passedOver.filter(({ path, include }) => {
      // A pattern such as prod-*.conf is meant to choose among files with that suffix.
      return !SET_ASIDE.test(basename(path)) && extname(path) !== extname(firstValue(include) ?? '');
    });
    if (candidates.length === 0) return;
    const { files } = config.store;
    const read = new Set(config.files.map(({ path }) => path));
    let realPaths: Set<string> | undefined;
    for (const { path, include } of candidates) {
      const at = read.has(path) ? undefined : vhostIn(path, config);
      if (!at) continue;
      realPaths ??= new Set([...read].map((each) => files.realPath(each)));
      if (realPaths.has(files.realPath(path))) continue;
      yield {
        at,
        message: `${quote(basename(path))} does not match ${quote(firstValue(include) ?? '')} at ${place(include)}, so Apache never reads this vhost; rename the file`,
        related: [{ at: include, message: 'the pattern is here' }],
      };
    }
  },
});
