import { ruleCases } from '../cases';
import { htaccess, rewrite, section, site } from './shapes';

ruleCases('slash-mismatch', {
  fires: {
    'a bare host': [site('ProxyPass / http://127.0.0.1:3000 retry=0'), 4],
    'an Alias': [site('Alias /a/ /srv/a'), 4],
    'in a <Location>': [site(section('Location /a/', 'ProxyPass http://127.0.0.1:3000/a')), 5],
  },
  quiet: {
    'neither has one': site('ProxyPass /a http://127.0.0.1:3000'),
    'the start of a name': site('Alias /v/ /srv/version-'),
    'an exclusion': site('ProxyPass /a/ !'),
    'the line never acts': site('ProxyPass / http://127.0.0.1:3000/', 'Alias /a/ /srv/a'),
  },
});

ruleCases('empty-backreference', {
  fires: {
    'one group too few': [htaccess(rewrite('RewriteRule ^p/(\\d+)$ p.php?id=$1&page=$2')), 'public/.htaccess:2'],
    'a negated pattern': [htaccess(rewrite('RewriteRule !^(a) b/$1')), 'public/.htaccess:2'],
    'a negated condition': [site(rewrite('RewriteCond %{HTTP_HOST} !^(www)', 'RewriteRule ^ http://%1.b.test/')), 6],
    'an escape': [htaccess(rewrite('RewriteRule ^a$ /a%20b [R]')), 'public/.htaccess:2'],
    'only info where nothing is lost': [htaccess(rewrite('RewriteRule ^a$ /b$1 [R]')), 'public/.htaccess:2 info'],
  },
  quiet: {
    'the whole match': htaccess(rewrite('RewriteRule .* index.php/$0 [END]')),
    'one of two conditions has it': site(
      rewrite('RewriteCond %{HTTP_HOST} ^a [OR]', 'RewriteCond %{HTTP_HOST} ^(b)', 'RewriteRule ^ /%1'),
    ),
    'an expression captures': site(rewrite('RewriteCond expr "%{HTTP_HOST} =~ /(a)/"', 'RewriteRule ^ /%1')),
    'an escape that is protected': htaccess(rewrite('RewriteRule ^a$ /a\\%20b [R,NE]')),
    'the target is not used': htaccess(rewrite('RewriteRule ^a /$1 [F]')),
  },
});

ruleCases('leaked-file-path', {
  fires: {
    'a relative target': [htaccess(rewrite('RewriteRule ^a$ b [R=301,L]')), 'public/.htaccess:2'],
    'a capture in <Location>': [site(section('Location /a', rewrite('RewriteRule (.*) https://b.test$1 [R]'))), 6],
    REQUEST_FILENAME: [htaccess(rewrite('RewriteRule ^ https://b.test%{REQUEST_FILENAME} [R]')), 'public/.htaccess:2'],
  },
  quiet: {
    RewriteBase: htaccess(rewrite('RewriteBase /', 'RewriteRule ^a$ b [R=301,L]')),
    'a whole path': htaccess(rewrite('RewriteRule ^a$ /b [R=301,L]')),
    'an internal rewrite': htaccess(rewrite('RewriteRule ^a$ b [L]')),
    'a base from a variable': htaccess(rewrite('RewriteRule ^a$ %{ENV:BASE}/b [R=301,L]')),
  },
});
