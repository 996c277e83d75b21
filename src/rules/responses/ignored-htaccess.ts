import { enclosingVhost } from '../../load/node-queries';
import { readsHtaccess } from '../../response/allow-override';
import { defineRule } from '../engine/rule';
import { type Reader, readersOf, requestInto } from '../support/served-htaccess';

/** What was not read may allow more, unless the vhost's own line has the last word. */
const ignores = ({ override, site }: Reader): boolean =>
  !readsHtaccess(override) &&
  override.line !== undefined &&
  !site.server.incomplete &&
  (!site.leansOnDefaults || enclosingVhost(override.line) !== undefined);

export default defineRule({
  id: 'ignored-htaccess',
  severity: 'warning',
  summary: 'An .htaccess file stands under AllowOverride None',
  details:
    'The rule sees the files under the folders of --path-map. It is quiet if any site that serves the folder reads the file, and if the configuration includes it.',
  given: {
    files: { '.vhost-lint.json': '{ "pathMap": { "/srv/www": "www" } }', 'www/.htaccess': 'Options -Indexes' },
  },
  wrong: `
<VirtualHost *:80>
    ServerName example.com
    DocumentRoot /srv/www
    <Directory /srv/www>
        AllowOverride None
    </Directory>
</VirtualHost>`,
  right: `
<VirtualHost *:80>
    ServerName example.com
    DocumentRoot /srv/www
    <Directory /srv/www>
        AllowOverride Options
    </Directory>
</VirtualHost>`,
  *check(context) {
    const { config, place } = context;
    for (const [file, readers] of readersOf(context)) {
      const [first] = file.config.top;
      const line = readers[0]?.override.line;
      if (!first || !line || !readers.every(ignores) || config.files.includes(file.config.entry)) continue;
      yield {
        at: first,
        message: `Apache never reads this file, as its folder is under "AllowOverride None" at ${place(line)}; allow what it needs there, or move its lines into a <Directory>`,
        related: [{ at: line, message: 'this keeps it from being read' }],
        witness: requestInto(context, file, readers[0] as Reader, ({ passes }) =>
          passes.some(({ filename }) => filename?.startsWith(file.folder)),
        ),
      };
    }
  },
});
