import { splitRedirect } from '../../apache/redirect-syntax';
import type { Node } from '../../load/effective-config';
import { refusalOf } from '../../load/refusals';
import { parseUri } from '../../routing/request';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';
import { isBareHost, slashAfterHost } from '../support/slash-fix';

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
    'The rest of the path is stuck straight onto the target. After a bare host name that makes a different host, which someone else may own. Only that case is fixed, since a path may be a page, which a slash would turn into a 404. A redirect that takes its own slash off is left alone.',
  wrong: 'Redirect permanent / https://example.com',
  right: 'Redirect permanent / https://example.com/',
  fixable: true,
  *check({ config }) {
    const endsWithoutSlash = ({ source, end }: Node): boolean => source.text[end - 1] !== '/';
    for (const line of config.allOf(['redirect', 'redirectpermanent', 'redirecttemp']).filter(endsWithoutSlash)) {
      const { source, target } = splitRedirect(line.args);
      if (!target || target.value.endsWith('/') || !source?.value.endsWith('/')) continue;
      if (source.value === `${target.value}/`) continue;
      if (!isFolderLike(target.value) || target.quote === 'unclosed' || refusalOf(line, config)) continue;
      const isHost = isBareHost(target.value);
      const remedy = isHost ? 'add the slash' : 'add the slash, or for a single page use RedirectMatch';
      yield {
        at: line,
        part: target,
        message: `${quote(target.value)} has no final slash, so ${quote(`${source.value}page`)} is sent to ${quote(`${target.value}page`)}; ${remedy}`,
        fix: slashAfterHost(line, target),
      };
    }
  },
});
