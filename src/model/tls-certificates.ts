import { matchesAlias } from '../apache/wildcards';
import { cached } from '../collections';
import { firstValue } from '../load/node-queries';
import type { Model } from './model';
import type { Server } from './servers';
import { effectiveLine, effectiveLines } from './settings';

const MANAGED_DOMAIN_KEYS = ['mdomain', '<mdomain', '<mdomainset', 'mdmember', 'manageddomain', '<manageddomain'];

/** The names that mod_md gets certificates for. Undefined if one of them is not known. */
const managedDomainsOf = cached(({ config }: Model) => {
  const lines = config.allOf(MANAGED_DOMAIN_KEYS);
  if (lines.some(({ unresolved }) => unresolved)) return undefined;
  const names = lines.flatMap(({ args }) => args.map(({ value }) => value.toLowerCase()));
  return { all: new Set(names), wildcards: names.filter((name) => name.includes('*')) };
});

/** Whether mod_md gives it a certificate, as it does if one of its names is managed. */
export function isManaged(model: Model, server: Server): boolean | undefined {
  const domains = managedDomainsOf(model);
  if (!domains) return undefined;
  if (domains.all.size === 0) return false;
  const isCovered = server.names.some(
    ({ pattern }) =>
      domains.all.has(pattern) ||
      domains.wildcards.some((domain) => matchesAlias(domain, pattern)) ||
      (/[*?]/.test(pattern) && [...domains.all].some((domain) => matchesAlias(pattern, domain))),
  );
  return isCovered || (server.hasUnknownName || server.name === null ? undefined : false);
}

/** Whether what was read gives it a certificate: its own, the main server's or mod_md's. */
export function hasCertificate(model: Model, server: Server): boolean | undefined {
  if (effectiveLine(model, server, 'sslcertificatefile')) return true;
  const commands = effectiveLines(model, server, 'sslopensslconfcmd');
  if (commands.some((line) => line.unresolved || firstValue(line)?.toLowerCase() === 'certificate')) return true;
  return isManaged(model, server);
}
