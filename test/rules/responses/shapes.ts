import { TLS, vhost } from '../../support/helpers';

export const UNREAD = 'Include /opt/elsewhere/x.conf';
export const lines = (...all) => `${all.join('\n')}\n`;
export const http = (name, ...more) => vhost('*:80', name, ...more);
export const https = (name, ...more) => vhost('*:443', name, TLS, ...more);
export const section = (tag, ...body) => `<${tag}>\n${body.join('\n')}\n</${tag.split(' ')[0]}>`;
export const directory = (path, ...body) => `${section(`Directory ${path}`, ...body)}\n`;
export const rewrite = (...rules) => ['RewriteEngine On', ...rules].join('\n');
export const LOGIN = 'AuthType Basic\nAuthName x\nAuthUserFile /x\nRequire valid-user';

/** A site file. Its own lines start at line 4. */
export const site = (...more) => http('a.test', 'DocumentRoot /srv/www', ...more);

/** The same as a whole configuration. */
export const whole = (...more) => `${site(...more)}Listen 80\n`;

/** A lone file, in a folder that its name shows to be a document root, with these files beside it. */
export const htaccess = (text, ...served) => ({
  'public/.htaccess': text,
  ...Object.fromEntries(served.map((name) => [`public/${name}`, ''])),
});

/** A whole configuration whose /srv is mapped, with these files under www/. */
export const mapped = (files, override = 'All', ...more) => ({
  'httpd.conf': whole(section('Directory /srv/www', `AllowOverride ${override}`), ...more),
  '.vhost-lint.json': '{ "pathMap": { "/srv": "." } }',
  ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`www/${name}`, text])),
});
