import { expect, test } from 'vitest';
import { findingsOf, vhost } from '../../support/helpers';
import { ruleCases } from '../cases';

const DYNAMIC = 'LoadModule mpm_event_module a.so\nLoadModule authz_core_module b.so\n';
const inDirectory = (line) => `<Directory />\n${line}\n</Directory>`;

ruleCases('syntax-error', {
  fires: {
    'quotes stuck to <IfVersion>': ['<IfVersion >= 2.4>""\n</IfVersion>', '1 error'],
    'an Error of several words': ['Error not ready', '1 error'],
    'a condition left open is a warning': ['<IfDefine !X>\nTimeout 1', 1],
    'a tag that does not pair in a false branch': ['<IfDefine X>\n<Directory />\n</IfDefine>', '1 error'],
    'a section left open inside such a condition': ['<IfDefine !X>\n<Directory />', [1, 2]],
    "a comment after a true condition's closing tag": ['<IfDefine !X>\n</IfDefine> # X', '2 error'],
    "a tag that a macro's end cut off": ['<Macro M>\n<Directory />\n</Macro>\n</Directory>', '4 error'],
    'text after <IfVersion>': ['<IfVersion >= 2.4> # new\n</IfVersion>', '1 error'],
  },
  quiet: {
    'an Error in a false branch': '<IfDefine X>\nError stop\n</IfDefine>',
    "a fragment's Error that depends on the server": { 'a.conf': '<IfDefine !X>\nError "set X"\n</IfDefine>' },
    "a comment after a false condition's closing tag": '<IfDefine X>\n</IfDefine> # X',
    'a macro opens what the file closes': '<Macro M>\n<Directory />\n</Macro>\nUse M\n</Directory>\n',
    'white space after a closing tag': '<IfDefine !X>\n</IfDefine> \t',
    'an Error under a module that is only assumed': '<IfModule mod_php.c>\nError stop\n</IfModule>',
    'an empty word after <IfVersion>': '<IfVersion >= 2.4> ""\n</IfVersion>',
    'a comment after <IfModule>': '<IfModule mod_alias.c> # aliases\n</IfModule>',
    'Perl code': '<Perl>\n$a = 1 if $b < 2;\n</Perl>',
  },
});

ruleCases('misplaced-directive', {
  fires: {
    'in an .htaccess': [{ '.htaccess': 'DocumentRoot /a' }, '.htaccess:1 error'],
    'beside a vhost in a fragment': [{ 'a.conf': `${vhost('*:80', 'a')}AllowOverride All` }, 'a.conf:4 error'],
    'Else with no If': ['<Else>\n</Else>', '1 error'],
    'Allow in RequireAll': [inDirectory('<RequireAll>\nRequire all granted\nAllow from all\n</RequireAll>'), '4 error'],
  },
  quiet: {
    'a fragment may be included in a vhost': { 'a.conf': 'ServerAlias a' },
    'inside a condition': vhost('*:80', 'a', '<IfModule mod_alias.c>', 'ServerAlias b', '</IfModule>'),
    'If, ElseIf, Else': '<If "true">\n</If>\n<ElseIf "true">\n</ElseIf>\n<Else>\n</Else>',
    "1.3's Port in a vhost": vhost('*:80', 'a', 'Port 80'),
  },
});

ruleCases('invalid-arguments', {
  fires: {
    'a port in ServerName': ['ServerName a:70000', '1 error'],
    'an address that cannot resolve': [vhost('*:http', 'a'), 1],
    'a provider in capitals': [inDirectory('Require ALL granted'), '2 error', { apache: '2.4' }],
    'a provider that is not loaded': [DYNAMIC + inDirectory('Require ip 10.0.0.0/8'), '4 error'],
    'a redirect with no such status': ['RewriteRule a b [R=31]', '1 error'],
    'an empty word after a header': ['Header set A b ""', '1 error'],
    'a broken pattern': ['RewriteCond %{HTTP_HOST} (a', '1 error'],
    'a second MPM': [`${DYNAMIC}LoadModule mpm_prefork_module c.so`, '3 error'],
  },
  quiet: {
    'a variable': { 'a.conf': 'Listen ${PORT}' },
    'a comment has its own rule': 'Timeout 1 # one',
    "another module's provider": { 'a.conf': inDirectory('Require shib-session') },
    'a status by name': 'RewriteRule a b [R=permanent,L]',
    'an empty header': 'Header set A ""',
    'a comparison': 'RewriteCond %{HTTP_HOST} =(a',
    'a short Redirect in a Location': '<Location /a>\nRedirect https://example.com/\n</Location>',
    "2.2's looser Options": ['Options Indexes +ExecCGI', { apache: '2.2' }],
  },
});

ruleCases('unknown-directive', {
  fires: {
    'a near miss, even beside other modules': ['LoadModule php_module x.so\nServerNmae a', '2 error'],
    'a word that cannot be a name': [{ 'a.conf': '// note' }, 'a.conf:1 error'],
    'a broken variable': ['${A 1', '1 error'],
    "a third party's, with none loaded": [`${DYNAMIC}php_flag engine on`, '3 error'],
    'nonsense in a fragment is info': [{ 'a.conf': 'Frobnicate on' }, 'a.conf:1 info'],
  },
  quiet: {
    'a module may define it': 'LoadModule frob_module x.so\nFrobnicate on',
    'under its own guard': '<IfModule mod_frob.c>\nFrobnicate on\n</IfModule>',
    'listed in the settings': { 'httpd.conf': 'Frobnicate on', '.vhost-lint.json': '{ "directives": ["Frobnicate"] }' },
    'modules are judged on 2.4 only': ['LoadModule dir_module x.so\nRedirect /a /b', { apache: '2.2' }],
    'an unread include may load it': `${DYNAMIC}Include /opt/elsewhere/x.conf\nRedirect /a /b`,
    'an empty word': '""',
  },
});

test.each([
  ['DocumentRot /a', 'did you mean "DocumentRoot"?'],
  [`${DYNAMIC}RewriteEngine On`, 'add "LoadModule rewrite_module"'],
  [`${DYNAMIC}LockFile /a`, 'use Mutex'],
  [`${DYNAMIC}MinSpareServers 5`, 'is not known to mpm_event'],
])('unknown-directive says what to do about %j', (text, remedy) => {
  expect(findingsOf(text).map(({ message }) => message)).toEqual([expect.stringContaining(remedy)]);
});

ruleCases('inline-comment', {
  fires: {
    'taken for aliases': [vhost('*:80', 'a', 'ServerAlias b # c'), 3],
    'dropped after a flag': ['RewriteEngine On # always', '1 info'],
  },
  quiet: {
    'a number': 'Group #-1',
    'a colour': 'SetEnv C #fff',
    quoted: 'ErrorDocument 404 "a # b"',
    'file names': 'IndexIgnore .??* *~ # RCS',
  },
});

ruleCases('unclosed-quote', {
  fires: { 'it leaves too few arguments': ['Alias "/a /srv/a', '1 error'] },
  quiet: {
    "1.3's ErrorDocument": 'Port 80\nErrorDocument 404 "Not here',
    'an apostrophe': "ServerAdmin o'hara@example.com",
  },
});

ruleCases('ignored-text', {
  fires: { 'after a flag': ['RewriteEngine On Off', 1], 'after an empty word': ['"" Timeout 1', 1] },
  quiet: {
    'a comment after a closing tag': `${inDirectory('')} # end`,
    'a comment after an opening tag': '<Directory /> # all\n</Directory>',
  },
});

ruleCases('continued-comment', {
  fires: { 'a tag': ['# a \\\n<Directory />', 1] },
  quiet: { 'another comment': '# a \\\n# Timeout 1', 'part of a commented-out line': '#SecAction \\\n  setenv:a=1' },
});

ruleCases('undefined-variable', {
  fires: { 'once a name': ['ErrorLog ${A}/a\nTransferLog ${A}/b\nPidFile ${B}', ['1 info', '3 info']] },
  quiet: {
    'a rewrite map': 'RewriteRule (.*) ${map:$1}',
    'a fragment': { 'a.conf': 'ErrorLog ${A}' },
    "a macro's parameter": '<Macro M ${a}>\nTimeout ${a}\n</Macro>\nUse M 1',
  },
});
