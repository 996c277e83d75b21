import { expect, test } from 'vitest';
import { RESPONSES } from '../../../src/rules/responses';
import { findingsOf } from '../../support/helpers';
import { htaccess, http, rewrite, site } from './shapes';

const messagesOf = (input) => findingsOf(input).map(({ message }) => message);

test('each example gets one finding, which says which line wins and what to write', () => {
  const said = RESPONSES.rules.map(({ id, wrong, given }) => [
    id,
    messagesOf({ 'httpd.conf': wrong, ...given?.files }),
  ]);
  expect(Object.fromEntries(said)).toMatchInlineSnapshot(`
    {
      "access-undone": [
        ""Require ip 10.0.0.0/8" keeps nobody out, as "Require all granted" in <Location /> at httpd.conf:6 is merged later and replaces it; remove that grant, or move it to a section that is merged before this one",
      ],
      "alias-denied": [
        "the target "/srv/theme/" of this Alias is closed to everyone by "Require all denied" at httpd.conf:4, so whatever is asked of it gets 403; put "Require all granted" in a <Directory> for it",
      ],
      "document-root-denied": [
        "DocumentRoot "/srv/www" is closed to everyone by "Require all denied" at httpd.conf:3, so whatever is asked of it gets 403; put "Require all granted" in a <Directory> for it",
      ],
      "empty-backreference": [
        ""$1" is always empty, as "^/news/.*$" has no group; put parentheses round the part that is meant, or remove it",
      ],
      "ignored-htaccess": [
        "Apache never reads this file, as its folder is under "AllowOverride None" at httpd.conf:6; allow what it needs there, or move its lines into a <Directory>",
      ],
      "ignored-rewrite": [
        "this rule never runs, as the rewrite engine is off here; add "RewriteEngine On" above",
      ],
      "leaked-file-path": [
        ""http://example.com/old" is redirected to "/srv/www/new.html", which is a path on disk and no URL of the site; start the target with a slash, or add RewriteBase",
      ],
      "misread-pattern": [
        ""^/(admin|reports)/" is plain text to <Location>, not a regular expression, so it matches only those very characters; use <LocationMatch>",
      ],
      "never-matches": [
        ""^/calendar$" never matches: in a folder the path has lost its leading slash; leave the slash out",
      ],
      "open-proxy": [
        "the request chooses the host of this target: "/shop.other.example" is redirected to "https://shop.example.com.other.example"; end the host with a slash before anything that is filled in",
      ],
      "override-not-allowed": [
        "AddType is not allowed by "AllowOverride AuthConfig" at httpd.conf:6, so every request under this folder gets 500; add FileInfo there",
      ],
      "redirect-loop": [
        ""http://www.example.com/" is redirected back to this Redirect, so browsers give up; send it to a URL that is served, or add a condition",
      ],
      "rewrite-loop": [
        ""http://example.com/" is sent on by this RewriteRule again and again, first to "/index.php/", until Apache answers 500; [L] ends only one pass, so use [END], or add a RewriteCond that leaves the result out",
      ],
      "shadowed-directive": [
        "ProxyPass "/api/" never acts, as ProxyPass "/" at httpd.conf:4 takes all its requests, such as "http://example.com/api/"; move it above that line",
      ],
      "slash-mismatch": [
        ""http://127.0.0.1:3000" has no final slash though "/" has, so "/page" becomes "http://127.0.0.1:3000page"; add the slash",
      ],
    }
  `);
});

test.each([
  ['a narrower rule', ['RewriteRule ^ /a [R,L]', 'RewriteRule ^b$ /c [R,L]'], 'move it above that line'],
  [
    'one with a condition',
    ['RewriteRule ^$ /a [R,L]', 'RewriteCond %{HTTP_ACCEPT} json', 'RewriteRule ^$ /b [R,L]'],
    'move it above',
  ],
  ['two of a kind', ['RewriteRule ^$ /a [R,L]', 'RewriteRule ^$ /b [R,L]'], 'give the first a RewriteCond'],
])('the remedy for %s', (_, rules, remedy) => {
  expect(messagesOf({ '.htaccess': rewrite(...rules) })).toEqual([expect.stringContaining(remedy)]);
});

test('a bare host is the same page with or without its slash', () => {
  expect(
    messagesOf(htaccess(rewrite('RewriteRule (.*) https://b.test/$1 [R,L]', 'RewriteRule ^$ https://b.test [R,L]'))),
  ).toEqual([]);
});

test('a pattern that cannot match is one finding, whatever else its line lacks', () => {
  expect(messagesOf(htaccess(rewrite('RewriteRule ^a-$1 https://b.test/$1 [R,L]')))).toEqual([
    expect.stringContaining('never matches'),
  ]);
});

test('a witness has all that its conditions ask for', () => {
  const rules = ['RewriteCond %{HTTP_ACCEPT} json', 'RewriteCond %{QUERY_STRING} ^id=7$', 'RewriteRule ^/a$ /a [R]'];
  expect(findingsOf(site(rewrite(...rules)))[0].witness).toMatchObject({
    target: '/a?id=7',
    headers: { Accept: 'json' },
  });
});

test('among many sites of one shape, each that differs is still looked at', () => {
  const one = (n, target = 'www') => {
    const name = `site${n}.test`;
    return http(
      name,
      `ServerAlias www.${name}`,
      rewrite('RewriteCond %{HTTP_HOST} !^www\\.', `RewriteRule ^ http://${target ? 'www.' : ''}${name}/ [R]`),
    );
  };
  const text = Array.from({ length: 60 }, (_, n) => one(n, n === 30 || n === 59 ? '' : 'www')).join('');
  expect(findingsOf(text).map(({ rule, witness }) => `${rule} ${witness.host}`)).toEqual([
    'redirect-loop site30.test',
    'redirect-loop site59.test',
  ]);
});
