import { uniqueBy } from '../../collections';
import { valuesOf } from '../../load/node-queries';
import { disallowed, readsHtaccess } from '../../response/allow-override';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';
import { readersOf } from '../support/served-htaccess';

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
      const refusals = uniqueBy(fatal, ({ override }) => override).flatMap((reader) =>
        file.lines.flatMap((line) => {
          const refusal = disallowed(line, reader.override);
          return refusal ? [{ ...refusal, line, reader }] : [];
        }),
      );
      for (const { what, needs, line, reader } of uniqueBy(refusals, (each) => each.needs)) {
        const allowing = reader.override.line;
        const why = allowing
          ? `by ${quote(`AllowOverride ${valuesOf(allowing)}`)} at ${context.place(allowing)}`
          : 'where no AllowOverride is set';
        yield {
          at: line,
          message: `${what} is not allowed ${why}, so every request under this folder gets 500; ${allowing ? `add ${needs} there` : `put "AllowOverride ${needs}" in a <Directory> for it`}`,
          related: allowing ? [{ at: allowing, message: 'this does not allow it' }] : [],
          witness: reader.request(),
        };
      }
    }
  },
});
