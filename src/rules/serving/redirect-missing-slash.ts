import { splitRedirect } from '../../apache/redirect-syntax';
import type { Node } from '../../load/effective-config';
import { parseUri } from '../../routing/request';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';
import { refusalOf } from '../support/lines';

/** A query, a fragment, a file or the start of a name is there to have the rest of the path stuck to it, or not to be a folder. */
function isFolderLike(target: string): boolean {
  const path = parseUri(target)?.path ?? target;
  return !/[?#]|[}=_-]$/.test(target) && !/\.[a-z]\w{1,4}$/i.test(path) && /^(?:https?:\/\/|\/)/i.test(target);
}

export default defineRule({
  id: 'redirect-missing-slash',
  severity: 'warning',
  summary: "A Redirect's source ends in a slash and its target does not",
  details:
    'The rest of the path is stuck straight onto the target. After a bare host name that makes a different host, which someone else may own.',
  wrong: 'Redirect permanent / https://example.com',
  right: 'Redirect permanent / https://example.com/',
  fixable: true,
  *check({ config }) {
    const endsWithoutSlash = ({ source, end }: Node): boolean => source.text[end - 1] !== '/';
    for (const line of config.allOf(['redirect', 'redirectpermanent', 'redirecttemp']).filter(endsWithoutSlash)) {
      const { source, target } = splitRedirect(line.args);
      if (!target || target.value.endsWith('/') || !source?.value.endsWith('/')) continue;
      if (!isFolderLike(target.value) || target.quote === 'unclosed' || refusalOf(line, config)) continue;
      const end = target.quote === 'closed' ? target.end - 1 : target.end;
      yield {
        at: line,
        part: target,
        message: `${quote(target.value)} has no final slash, so ${quote(`${source.value}page`)} is sent to ${quote(`${target.value}page`)}; add the slash`,
        fix: [{ start: end, end, text: '/' }],
      };
    }
  },
});
