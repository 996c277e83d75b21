import { uniqueBy } from '../../collections';
import type { Node } from '../../load/effective-config';
import { valuesOf } from '../../load/node-queries';
import { type Disallowed, disallowed, readsHtaccess } from '../../response/allow-override';
import type { Htaccess } from '../../response/htaccess';
import type { Outcome } from '../../response/response';
import type { Request } from '../../routing/request';
import { quote } from '../../text';
import { defineRule, type RuleContext } from '../engine/rule';
import { type Reader, readersOf, requestInto } from '../support/served-htaccess';

interface Refusal extends Disallowed {
  readonly line: Node;
  readonly reader: Reader;
  readonly witness: Request;
}

function refusalsOf(file: Htaccess, reader: Reader, context: RuleContext): Refusal[] {
  const refused = file.lines.flatMap((line) => {
    const refusal = disallowed(line, reader.override);
    return refusal ? [{ ...refusal, line, reader }] : [];
  });
  const isRefused = ({ acts, response }: Outcome): boolean =>
    response.status === 500 && acts.some(({ kind, line }) => kind === 'refusal' && file.lines.includes(line as Node));
  const witness = refused.length > 0 ? requestInto(context, file, reader, isRefused) : undefined;
  return witness ? refused.map((each) => ({ ...each, witness })) : [];
}

export default defineRule({
  id: 'override-not-allowed',
  severity: 'warning',
  summary: 'AllowOverride does not allow a line of an .htaccess file',
  details:
    'Every request under that folder then gets 500. The rule sees the files under the folders of --path-map, and names the first line of each kind. With no AllowOverride at all, 2.4 reads the file and allows nothing in it.',
  given: {
    files: { '.vhost-lint.json': '{ "pathMap": { "/srv/www": "www" } }', 'www/.htaccess': 'AddType font/woff2 .woff2' },
  },
  wrong: `
<VirtualHost *:80>
    ServerName example.com
    DocumentRoot /srv/www
    <Directory /srv/www>
        AllowOverride AuthConfig
    </Directory>
</VirtualHost>`,
  right: `
<VirtualHost *:80>
    ServerName example.com
    DocumentRoot /srv/www
    <Directory /srv/www>
        AllowOverride AuthConfig FileInfo
    </Directory>
</VirtualHost>`,
  *check(context) {
    for (const [file, readers] of readersOf(context)) {
      const fatal = readers.filter(
        ({ override, site }) =>
          readsHtaccess(override) && !override.skips.includes('override') && !site.server.incomplete,
      );
      const refusals = fatal.flatMap((reader) => refusalsOf(file, reader, context));
      for (const { what, needs, line, reader, witness } of uniqueBy(refusals, (each) => each.needs)) {
        const allowing = reader.override.line;
        const why = allowing
          ? `by ${quote(`AllowOverride ${valuesOf(allowing)}`)} at ${context.place(allowing)}`
          : 'where no AllowOverride is set';
        yield {
          at: line,
          message: `${what} is not allowed ${why}, so every request under this folder gets 500; ${allowing ? `add ${needs} there` : `put "AllowOverride ${needs}" in a <Directory> for it`}`,
          related: allowing ? [{ at: allowing, message: 'this does not allow it' }] : [],
          witness,
        };
      }
    }
  },
});
