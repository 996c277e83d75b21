import { cached, getOrAdd } from '../../collections';
import { foldersUpFrom, isInside } from '../../files/paths';
import type { Node } from '../../load/effective-config';
import { distinctLines, firstValue, titleOf, valuesOf } from '../../load/node-queries';
import type { Model } from '../../model/model';
import type { Server } from '../../model/servers';
import { effectiveLine } from '../../model/settings';
import { allowsAccessOverride, denialIn, isDenial, mayGrant } from '../../response/denials';
import { folderOf, isRegexDirectory, sectionsFor } from '../../response/directories';
import { quote } from '../../text';
import { defineRule, type Report, type RuleContext } from '../engine/rule';

const SERVES_FROM_ELSEWHERE =
  /^(?:proxypass(?:match)?|rewriterule|redirectmatch|virtualdocumentroot(?:ip)?|wsgiscriptalias|jkmount|passenger\w+|sethandler)$/;

/** Its requests may never touch the document root, or be let in by a section that is not a plain `<Directory>`. */
function bypassesRoot(lines: readonly Node[]): boolean {
  return lines.some((line) => {
    const { key, args, children } = line;
    if (key === '<directory' && !isRegexDirectory(line)) return false;
    const isEverywhere = key !== '<location' || firstValue(line) === '/';
    if (key[0] === '<')
      return (
        isEverywhere &&
        !key.startsWith('<files') &&
        !key.startsWith('<proxy') &&
        (mayGrant(line) || children.some((child) => /^(?:proxypass|redirect|sethandler)/.test(child.key)))
      );
    return (
      SERVES_FROM_ELSEWHERE.test(key) ||
      (/^(?:redirect|alias|scriptalias)/.test(key) && args.slice(0, 2).some(({ value }) => value === '/'))
    );
  });
}

const mainBypassesRoot = cached(({ main }: Model) =>
  bypassesRoot(main.lines.filter(({ key }) => key !== '<virtualhost' && key !== 'rewriterule')),
);

/** Folders with an open one somewhere below them. */
const aboveMainGrants = cached((model: Model) => {
  const granted = model.mainLines('<directory').filter(mayGrant);
  return new Set(granted.flatMap((section) => foldersUpFrom(folderOf(model, section)).slice(1)));
});

interface Access {
  readonly sections: readonly Node[];
  readonly denial: Node | undefined;
}

function accessTo(root: string, model: Model, server: Server): Access {
  const sections = sectionsFor(model, server, root);
  return { sections, denial: denialIn(sections) };
}

/** Vhosts with no sections of their own share the answer for a folder. */
const mainAccess = cached((_: Model) => new Map<string, Access>());

function judge(server: Server, { model, config, reachability, place }: RuleContext): Report | undefined {
  const line = effectiveLine(model, server, 'documentroot');
  const written = firstValue(line);
  if (!line || !written || line.unresolved || server.incomplete || !reachability.reaches(server)) return undefined;
  const root = config.serverPath(written);
  const own = server.node ? model.ownLines(server, '<directory') : [];
  const { sections, denial } =
    own.length > 0
      ? accessTo(root, model, server)
      : getOrAdd(mainAccess(model), root, () => accessTo(root, model, model.main));
  const section = denial?.parent;
  if (!denial || !section || sections.some((each) => config.incomplete.has(each))) return undefined;
  const namesRoot = folderOf(model, section) === root;
  const isDefault = reachability.connectionsOf(server).some(({ fallback }) => fallback === server);
  if (isDefault && (namesRoot || own.includes(section) || (server.node && !line.parent))) return undefined;
  if (model.isPartial && !(namesRoot && own.includes(section))) return undefined;
  if (
    aboveMainGrants(model).has(root) ||
    own.some((each) => mayGrant(each) && folderOf(model, each) !== root && isInside(folderOf(model, each), root))
  )
    return undefined;
  if (mainBypassesRoot(model) || (server.node && bypassesRoot(server.lines))) return undefined;
  const overridable = allowsAccessOverride(sections);
  const grant = denial.key === 'require' ? 'Require all granted' : 'Allow from all';
  return {
    at: line,
    part: line.args[0],
    severity: overridable ? 'info' : undefined,
    message: `DocumentRoot ${quote(written)} is closed to everyone by "${titleOf(denial)} ${valuesOf(denial)}" at ${place(denial)}, so every request gets 403${overridable ? ' unless an .htaccess file opens it' : ''}; put "${grant}" in a <Directory> for it`,
    related: [{ at: denial, message: 'this denies it' }],
    rival: denial,
  };
}

export default defineRule({
  id: 'document-root-denied',
  severity: 'warning',
  summary: 'The <Directory> sections deny everyone the DocumentRoot',
  details:
    'The rule is quiet for a vhost that proxies, redirects or rewrites, for a default site that is closed on purpose, and where another section or an unread include may open it. It is only info where AllowOverride lets an .htaccess file do so.',
  wrong: `
<Directory />
    Require all denied
</Directory>
<VirtualHost *:80>
    ServerName www.example.com
    DocumentRoot /srv/www
</VirtualHost>`,
  right: `
<Directory />
    Require all denied
</Directory>
<VirtualHost *:80>
    ServerName www.example.com
    DocumentRoot /srv/www
    <Directory /srv/www>
        Require all granted
    </Directory>
</VirtualHost>`,
  *check(context) {
    const { config, model } = context;
    if (!['require', 'deny', 'order'].some((key) => distinctLines(config.all(key)).some(isDenial))) return;
    for (const server of [model.main, ...model.vhosts]) {
      const report = judge(server, context);
      if (report) yield report;
    }
  },
});
