import { expect, test } from 'vitest';
import { briefsOf } from '../../support/helpers';

test.each([
  ['ScriptAlias /cgi-bin/ /usr/local/apache2/cgi-bin/', []],
  ['Alias /icons/ /usr/share/httpd/icons/', []],
  ['Alias /static/ /srv/shop/static/', ['shadowed-directive@2']],
])("%s behind a proxy is reported only if it is no package's", (alias, expected) => {
  expect(briefsOf(`Listen 80\n${alias}\nProxyPass / http://127.0.0.1:3000/\n`)).toEqual(expected);
});
