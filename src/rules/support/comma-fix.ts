import type { Word } from '../../../grammar/config/ast';
import { hasWildcard, matchesAlias } from '../../apache/wildcards';
import { cached, groupBy } from '../../collections';
import type { Node } from '../../load/effective-config';
import type { Model } from '../../model/model';
import { isSubstituted, writtenPlace } from '../../source/locate';
import type { Edit } from '../engine/rule';

export const NAME_OR_WILDCARD = /^[\w*?-]+(?:\.[\w*?-]+)*$/;

const namesIn = (text: string): string[] => text.split(',').filter(Boolean);

/** Every name that a vhost has, or would have without its commas. */
const claimsOf = cached((model: Model) => {
  const claims = model.vhosts.flatMap((vhost) =>
    vhost.names.flatMap(({ pattern }) => namesIn(pattern).map((name) => ({ vhost, name }))),
  );
  return {
    all: claims,
    byName: groupBy(claims, ({ name }) => name),
    wildcards: claims.filter(({ name }) => hasWildcard(name)),
  };
});

/** A name that starts to match could take requests that another vhost is answering today. */
function isContested(name: string, line: Node, model: Model): boolean {
  const server = model.serverOf(line);
  const { all, byName, wildcards } = claimsOf(model);
  return (hasWildcard(name) ? all : [...(byName.get(name) ?? []), ...wildcards]).some(
    (claim) =>
      claim.vhost !== server &&
      (matchesAlias(name, claim.name) || matchesAlias(claim.name, name)) &&
      claim.vhost.addresses.some((theirs) =>
        server.addresses.some(({ ip, port }) => ip === theirs.ip && port === theirs.port),
      ),
  );
}

function placeKey(line: Node): string {
  const { source, start } = writtenPlace(line);
  return `${start} ${source.path}`;
}

/** One written line is read once for each `Use` of its macro and each `Include` of its file. */
const usesOf = cached(({ config }: Model) => groupBy(config.all('serveralias'), placeKey));

/** Undefined unless commas are all that is wrong with these words of a `ServerAlias`, and no site can lose by it. */
export function withoutCommas(words: readonly Word[], line: Node, model: Model): Edit[] | undefined {
  const isPlain = ({ start, end, value }: Word): boolean =>
    line.source.text.slice(start, end) === value && namesIn(value).every((name) => NAME_OR_WILDCARD.test(name));
  if (!words.every(isPlain) || isSubstituted(line) || line.args.every(({ value }) => namesIn(value).length === 0))
    return undefined;
  const names = words.flatMap(({ value }) => namesIn(value.toLowerCase()));
  const uses = usesOf(model).get(placeKey(line)) ?? [line];
  if (uses.some((use) => names.some((name) => isContested(name, use, model)))) return undefined;
  return words.map(({ start, end, value }) => ({ start, end, text: namesIn(value).join(' ') }));
}
