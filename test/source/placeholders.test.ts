import { expect, test } from 'vitest';
import { briefsOf, lintOf, vhost } from '../support/helpers';

const FORMS = [
  '@@X_Y@@',
  '@x_y@',
  '%%X_Y%%',
  '%X_Y%',
  '__X_Y__',
  '<X_Y>',
  '$X_Y',
  '{{ x | d("a b") }}',
  '<%= @x %>',
  '<?= $x ?>',
];

test.each(FORMS)('%s is an unknown value, and the rest is linted', (mark) => {
  const site = vhost(
    `*:${mark}`,
    `a.${mark}`,
    `ServerAlias ${mark}`,
    `Timeout ${mark}`,
    `DocumentRoot "${mark}"`,
    'KeepAlive Yes',
  );
  expect(briefsOf(`Listen ${mark}\n${site}${vhost('*:81', mark)}`)).toEqual(['invalid-arguments@7 error']);
});

test.each(FORMS)('%s as a whole line is unread text', (mark) => {
  expect(briefsOf(`Listen 80\n${mark}\n${vhost('*:81', 'a')}`)).toEqual(['unread-include@2 info']);
});

test('a variable or a macro carries a placeholder along', () => {
  expect(briefsOf('Define T %TIME%\nTimeout ${T}\n<Macro M $t>\nTimeout $t\n</Macro>\nUse M {{ t }}\n')).toEqual([]);
});

test.each([
  ["a URL's escapes", 'Redirect 999 /a /%C3%A9T%C3%A9'],
  ['a named group', 'RedirectMatch 999 (?<NAME>a) /a'],
  ['alternatives of braces', 'RedirectMatch 999 ({{|}}) /a'],
  ['HTML', 'ErrorDocument 999 "<HTML>"'],
])('%s are no placeholder', (_, line) => {
  expect(briefsOf(line)).toEqual(['invalid-arguments@1 error']);
});

test.each(['{% if a %}', '<% if @a %>', '<%-# a -%>', '{{ if .A }}', '{{- end }}', '{{#a}}', '<?php if ($a): ?>'])(
  'a template with %s gets its one message',
  (tag) => {
    expect(lintOf(`Listen {{ port }}\n${tag}\nKeepAlive Yes`).findings).toMatchObject([
      { rule: 'not-apache-config', line: 2 },
    ]);
  },
);

test('no fix is offered that would move a placeholder', () => {
  const fixable = (comment) => lintOf(`Timeout 5 # ${comment}`).findings.map((finding) => finding.fixable);
  expect(fixable('five')).toEqual([true]);
  expect(fixable('{{ why }}')).not.toContain(true);
});

test.each(['{port}', '#{port}'])('%s is an unknown value', (mark) => {
  const site = vhost(`*:${mark}`, mark, `ProxyPass / http://localhost:${mark}/`);
  expect(briefsOf({ 'site.conf': site })).toEqual([]);
});

test('a variable that has lost its dollar sign is no placeholder', () => {
  expect(briefsOf({ 'site.conf': vhost('*:80', '{SITE_NAME}') })).toEqual(['invalid-host-name@site.conf:2']);
});
