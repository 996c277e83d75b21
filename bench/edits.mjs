// Changes for `diff --responses`. Each gives the files before, the files that differ after, and the exit status.
import { hosting, site, times, unlikeHosting } from './inputs.mjs';

const inSite = (lines) => ({
  'httpd.conf': `Listen 80\nServerName main.example.net\n<VirtualHost *:80>\nServerName example.com\nDocumentRoot /srv/www\nRewriteEngine On\n${lines}</VirtualHost>\n`,
});

const list = (line) => inSite(times(10_000, (n) => `${line(n)}\n`));
const redirect = (n) => `Redirect 301 /old/${n} /new/${n}`;
const rewrite = (n) => `RewriteRule ^/old/${n}/(.*)$ /new/${n}/$1 [R=301,L]`;

function ofSites(edit, before = hosting(5_000)) {
  return [before, Object.fromEntries(Object.entries(before).map(([name, text]) => [name, edit(text, name)]))];
}

export const EDITS = {
  '5,000 sites, one edited': () => [hosting(5_000), { 'sites/site7.conf': site(7).replace('granted', 'denied') }, 1],
  '5,000 sites, all edited': () => [...ofSites((text) => text.replace('permanent', 'temp')), 1],
  '5,000 sites, the main server edited': () => [
    ...ofSites((text, name) => (name === 'httpd.conf' ? `${text}Redirect gone /old\n` : text)),
    1,
  ],
  '5,000 unlike sites, all edited': () => [
    ...ofSites((text) => text.replace('permanent', 'temp'), unlikeHosting(5_000)),
    1,
  ],
  '10,000 redirects, one edited': () => [list(redirect), list((n) => redirect(n) + (n === 5_000 ? '/x' : '')), 1],
  '10,000 redirects, reversed': () => [list(redirect), list((n) => redirect(9_999 - n)), 0],
  '10,000 redirects, all made RedirectMatch': () => [
    list(redirect),
    list((n) => `RedirectMatch 301 ^/old/${n}(/.*)?$ /new/${n}$1`),
    // Nothing changes, but there are too many lines to compare them all.
    1,
  ],
  '10,000 rewrite rules, one removed': () => [list(rewrite), list((n) => (n === 5_000 ? '' : rewrite(n))), 1],
  '10,000 rewrite rules, switched off': () => [
    list(rewrite),
    list((n) => rewrite(n) + (n ? '' : '\nRewriteEngine Off')),
    1,
  ],
};

const all = (make) => [inSite(make('a')), inSite(make('b')), 1];

/** These cannot be compared in full, and must end soon and say so. */
export const HOSTILE_EDITS = {
  'patterns that backtrack': () =>
    all((x) => times(300, (n) => `RewriteRule ^/(a|aa|a{2,3}){20,90}(?=${n}${x})(.*)\\1$ /${x} [R]\n`)),
  'patterns with huge automata': () =>
    all((x) => times(300, (n) => `RewriteRule ${x}.{${12 + (n % 9)}}c${n}$ /x [R]\n`)),
  'rules that never end': () => all((x) => times(300, (n) => `RewriteRule ^/(.*)$ /${x}${n}$1 [N=30000]\n`)),
  'conditions on unknown files': () =>
    all((x) => times(2_000, (n) => `RewriteCond /srv/${x}${n} -f\nRewriteRule ^ /${n} [L]\n`)),
  'thousands of sections': () =>
    all((x) => times(5_000, (n) => `<If "req('H${n}') == '${x}'">\nRequire all denied\n</If>\n`)),
};
