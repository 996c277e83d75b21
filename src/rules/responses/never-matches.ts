import { ownAreasOf } from '../../analysis/responses/areas';
import { contradictionIn, redirectsOutside } from '../../analysis/responses/contradictions';
import type { Prober } from '../../analysis/responses/prober';
import { pathOfSubject } from '../../analysis/responses/samples';
import { splitRedirect } from '../../apache/redirect-syntax';
import { isFilePattern } from '../../apache/wildcards';
import { cached, groupBy } from '../../collections';
import { titleOf } from '../../load/node-queries';
import { examplesOf } from '../../patterns/examples';
import { firstBytesOf } from '../../patterns/first-bytes';
import { canNeverMatch, deadEndsOf, requiredTextsOf } from '../../patterns/required';
import { rewriteRulesOf } from '../../response/mod-rewrite/rules';
import type { Layer } from '../../response/scope';
import type { Site } from '../../response/site';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';
import { misreadingOf } from '../support/misreadings';
import { interestInTests, type Test, testsIn } from '../support/path-patterns';
import { deadInEveryUse, inEachSite, type LineReport } from '../support/sites';

const needsSlash = ({ pattern, text }: Test): boolean =>
  pattern ? requiredTextsOf(pattern).some(({ bytes }) => bytes.includes('/')) : text.includes('/');

/** The reason and the remedy. */
function whyNever(test: Test): string | undefined {
  const { pattern, text, subject, universe, line } = test;
  if (pattern && canNeverMatch(pattern)) {
    const isEnd = deadEndsOf(pattern)[0]?.anchor.at === 'end';
    return isEnd
      ? 'it has text after "$", the end; move the "$", or write "\\$" for a dollar sign'
      : 'it has text before "^", the start; move the "^"';
  }
  const first = pattern
    ? firstBytesOf(pattern)
    : { bytes: line.key[0] === '<' && isFilePattern(text[0] ?? '') ? '/' : text.slice(0, 1), matchesEmpty: false };
  if (universe === 'bare' && first?.bytes === '/' && !first.matchesEmpty)
    return 'in a folder the path has lost its leading slash; leave the slash out';
  const mayBeUrl =
    line.key.startsWith('<location') && line.syntax.values.some((each) => /^\^?(?:proxy|https?):/.test(each));
  if (universe === 'slash' && first && !first.bytes.includes('/') && !mayBeUrl)
    return 'here the path always starts with a slash; add it';
  if (subject === 'name' && needsSlash(test))
    return `${titleOf(line)} sees a file's name without its folder; leave the folder out, or put this in that folder's own section or .htaccess`;
  if (
    subject === 'https' &&
    !['on', 'off'].some((value) => (pattern ? pattern.match(value) !== null : value === text.toLowerCase()))
  )
    return 'HTTPS is either "on" or "off"; test for one of those';
  return subject === 'host' && needsSlash(test)
    ? 'a host has no scheme, slash or path; write the name alone'
    : undefined;
}

const bare = (source: string): string => source.replace(/^\^\/?\??/, '');

const spellingsIn = cached((layer: Layer) =>
  groupBy(new Set(rewriteRulesOf(layer).rules.map(({ pattern }) => pattern.source)), bare),
);

/** A file for both contexts has each rule with and without the slash. */
function hasTwin({ area, rule, condition, text }: Test): boolean {
  if (condition)
    return (
      rule?.conditions.some(
        (other) =>
          other !== condition && other.input === condition.input && bare(other.pattern?.source ?? '\0') === bare(text),
      ) === true
    );
  return (
    rule !== undefined &&
    spellingsIn(area.layer)
      .get(bare(text))
      ?.some((other) => other !== text) === true
  );
}

/** Lines that could match on their own, but not together with what is around them. */
function* ruledOutIn(site: Site, prober: Prober): Generator<LineReport> {
  const { model, server } = site;
  for (const area of ownAreasOf(site)) {
    for (const rule of rewriteRulesOf(area.layer).rules) {
      const [first, second] = contradictionIn(rule) ?? [];
      if (!first || !second) continue;
      yield {
        at: second.line,
        part: second.line.args[1],
        message: `${second.input} never matches both ${quote(first.written)} and ${quote(second.written)}, so the rule never acts; if either will do, add [OR] to the first`,
        related: [{ at: first.line, message: 'this must hold too' }],
      };
    }
    const isOwn = area.section !== undefined && server.node !== undefined;
    const sites = (): Site[] =>
      isOwn ? [site] : [model.main, ...model.vhosts].map((each) => prober.responder.siteOf(each));
    for (const line of isOwn || !model.isPartial ? redirectsOutside(area, sites) : []) {
      const { source } = splitRedirect(line.args);
      const meant = `${area.paths[0]}${source?.value.slice(1)}`;
      yield {
        at: line,
        part: source,
        message: `${quote(source?.value ?? '')} never matches: Redirect sees the whole path, and here that starts with ${quote(area.paths[0] ?? '')}; write ${quote(meant)}`,
        witness: prober.requestsFor(site, { path: meant })[0],
      };
    }
  }
}

function* reportsIn(site: Site, prober: Prober): Generator<LineReport> {
  yield* ruledOutIn(site, prober);
  for (const test of testsIn(site)) {
    const { line, area, pattern, text, part, isNegated, condition, rule, subject } = test;
    const why = whyNever(test);
    if (!why || misreadingOf(test) || hasTwin(test)) continue;
    const isOneOfSeveral =
      condition && (condition.orNext || rule?.conditions[rule.conditions.indexOf(condition) - 1]?.orNext);
    const example = pattern ? examplesOf(pattern)[0] : text;
    const path =
      example === undefined || !/^(?:rule|path)$/.test(subject)
        ? undefined
        : subject === 'rule'
          ? pathOfSubject(area, example)
          : example.replace(/^\/?/, '/');
    yield {
      at: line,
      part,
      // The rule around it still works, and a test that always holds may only be needless.
      severity: isNegated || isOneOfSeveral ? 'info' : undefined,
      message: `${quote(text)} never matches${isNegated ? `, so this ${titleOf(line)} always holds` : ''}: ${why}`,
      witness: path === undefined ? undefined : prober.requestsFor(site, { path })[0],
    };
  }
}

export default defineRule({
  id: 'never-matches',
  severity: 'warning',
  summary: 'Nothing can match a pattern, condition or section where it stands',
  details:
    'A rule in a folder sees the path without its leading slash, and one in a vhost sees it with the slash. <Files> sees a name with no folder, and nothing can follow $. Conditions without [OR] must all hold, and a Redirect in a folder sees the whole path. It is only info for a negated test, and for one of several conditions joined by [OR]. A rule that is written twice, once for each context, is left alone, and so is one in a snippet that could be included in either.',
  wrong: `
<Directory /srv/www>
    RewriteEngine On
    RewriteRule ^/calendar$ /apps/calendar/ [R=301,L]
</Directory>`,
  right: `
<Directory /srv/www>
    RewriteEngine On
    RewriteRule ^calendar$ /apps/calendar/ [R=301,L]
</Directory>`,
  check: (context) => deadInEveryUse(context, inEachSite(context, interestInTests(context.config), reportsIn)),
});
