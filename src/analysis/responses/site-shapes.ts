import { append, cached, getOrAdd } from '../../collections';
import type { Node } from '../../load/effective-config';
import { firstValue, lastWithKey, textOf } from '../../load/node-queries';
import { spellingOf } from '../../model/host-names';
import type { Model } from '../../model/model';
import type { Server } from '../../model/servers';
import { asMainSeesIt } from './main-mentions';

/** They differ from site to site, and play no part in a response. */
const INCIDENTAL =
  /^(?:\w*log|logformat|loglevel|serveradmin|sslcertificate\w+|php_admin_value|suexecusergroup|assignuserid)$/;

function textOfLines(lines: readonly Node[]): string {
  let text = '';
  for (const line of lines) {
    if (INCIDENTAL.test(line.key)) text += `${line.key}\n`;
    else text += line.children.length > 0 ? `${textOf(line)}\n${textOfLines(line.children)}>\n` : `${textOf(line)}\n`;
  }
  return text;
}

/** `example.com`, for the vhosts of `example.com` and `www.example.com`. */
const domainOf = ({ name }: Server): string => (name ?? '').replace(/^www\./, '');

const siblingsOf = cached(({ vhosts }: Model) => {
  const byDomain = new Map<string, Server[]>();
  for (const vhost of vhosts) append(byDomain, domainOf(vhost), vhost);
  return byDomain;
});

/** They also get the requests that name no vhost. */
const defaultsOf = cached(
  ({ table }: Model) => new Set<Server | undefined>(table.entries.map(({ members }) => members[0]?.vhost)),
);

const MOST_SIBLINGS = 8;

/** No request is followed into a back end, so all that counts is which lines name the same one. */
function withNumberedBackEnds(text: string): string {
  const numbers = new Map<string, number>();
  return text.replace(/(?<=^ProxyPass\w* .*\/\/(?:127\.0\.0\.1|localhost):)\d+/gm, (port) =>
    String(getOrAdd(numbers, port, () => numbers.size)),
  );
}

function ownShape(server: Server, model: Model): string {
  const domain = domainOf(server);
  const root = firstValue(lastWithKey(server.lines, 'documentroot')) ?? '';
  const text = textOfLines([server.node as Node]);
  const rooted = root.length > 8 ? text.replaceAll(root, `\0${root.slice(0, root.indexOf('/', 1))}`) : text;
  const rest = withNumberedBackEnds(rooted)
    .replaceAll(domain, '\x01')
    .replaceAll(domain.replaceAll('.', '\\.'), '\x02');
  const standing = [
    server.incomplete,
    defaultsOf(model).has(server),
    spellingOf(domain),
    asMainSeesIt(model)(`${domain} ${root}`),
  ];
  return `${standing} ${rest}`;
}

/**
 * Hosting companies have thousands of vhosts that are the same but for their domain and folder. Two with one shape do
 * the same with a request. Undefined for a server that is like no other.
 */
export const shapesOf = cached((model: Model): ((server: Server) => string | undefined) => {
  const shapes = new Map<Server, string | undefined>();
  const names = new Map<string, string>();
  // What is on disk differs from site to site.
  const isWorthIt = model.vhosts.length + model.config.leftOut > 50 && model.config.pathMap.length === 0;
  return (server) => {
    if (!isWorthIt || !server.node || !domainOf(server).includes('.')) return undefined;
    if (!shapes.has(server)) {
      const siblings = siblingsOf(model).get(domainOf(server)) ?? [];
      const text =
        siblings.length > MOST_SIBLINGS ? undefined : siblings.map((each) => ownShape(each, model)).join('\0');
      if (text !== undefined && !names.has(text)) names.set(text, String(names.size));
      for (const [index, each] of siblings.entries()) shapes.set(each, text && `${names.get(text)} ${index}`);
    }
    return shapes.get(server);
  };
});
