import { mappedHtaccessFiles } from '../../analysis/responses/htaccess-files';
import { type Loop, Loops } from '../../analysis/responses/loops';
import { splitAddress } from '../../apache/address-syntax';
import { REDIRECT_KEYS } from '../../apache/redirect-syntax';
import { cached } from '../../collections';
import type { Config, Node } from '../../load/effective-config';
import { distinctLines, enclosingVhost, textOf } from '../../load/node-queries';
import { plural } from '../../text';
import type { Report, RuleContext } from '../engine/rule';
import { firstLeft, inEachSite, proberOf } from './sites';

const KEYS = [...REDIRECT_KEYS, 'rewriterule', 'fallbackresource', 'errordocument'];

/** Less the many redirects that go to a port where nothing sends a request on, as from HTTP to HTTPS. */
function linesThatMayLoop(config: Config): readonly Node[] {
  const lines = config
    .allOf(KEYS)
    .filter((line) => line.key !== 'errordocument' || /^https?:/.test(line.syntax.values[1] ?? ''));
  const vhosts = lines.map(enclosingVhost);
  if (vhosts.includes(undefined) || mappedHtaccessFiles(config).length > 0) return lines;
  const ports = new Set(
    distinctLines(vhosts as Node[]).flatMap(({ args }) => args.map(({ value }) => splitAddress(value)?.port ?? '*')),
  );
  return lines.filter((line) => {
    const url =
      line.key === 'redirect' && !ports.has('*') ? / http(s?):\/\/[\w.-]+(?::(\d+))?\/\S*$/.exec(textOf(line)) : null;
    return !url || ports.has(url[2] ? Number(url[2]) : url[1] ? 443 : 80);
  });
}

const searchIn = cached(
  (context: RuleContext): { loops: Loop[]; search: Loops | undefined; left: Node | undefined } => {
    const { config, model } = context;
    // With no vhost beside them, the lines of a fragment may stand in any folder, and see only the paths under it.
    const lines = config.role === 'fragment' && model.vhosts.length === 0 ? [] : linesThatMayLoop(config);
    let search: Loops | undefined;
    const loops = inEachSite(context, { lines, keys: KEYS, isInherited: true }, (site, prober) => {
      search ??= new Loops(prober);
      return search.of(site);
    });
    return { loops: [...loops], search, left: firstLeft(context) };
  },
);

/** Both kinds are found in one search. */
export const loopsIn = (context: RuleContext): readonly Loop[] => searchIn(context).loops;

export function* uncheckedLines(context: RuleContext): Generator<Report> {
  const { search, left } = searchIn(context);
  const [first, ...others] = search ? proberOf(context).abandoned : [];
  if (first)
    yield {
      at: first,
      severity: 'info',
      message: `this line takes too long to run, so it was not checked for loops${others.length > 0 ? `, as for ${plural(others.length, 'more line')}` : ''}; simplify it`,
      related: others.slice(0, 20).map((at) => ({ at, message: 'this takes too long too' })),
    };
  if (left)
    yield {
      at: left,
      severity: 'info',
      message: 'there are too many redirects to follow them all, so those from here on were not checked for loops',
    };
}
