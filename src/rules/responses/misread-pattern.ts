import { asPath, folderPart, ownAreasOf } from '../../analysis/responses/areas';
import type { Prober } from '../../analysis/responses/prober';
import { knownPathsIn } from '../../analysis/responses/samples';
import { changesSubject, isPlaced } from '../../analysis/responses/universes';
import { examplesOf } from '../../patterns/examples';
import { patternOf } from '../../patterns/pattern';
import { type Condition, rewriteRulesOf } from '../../response/mod-rewrite/rules';
import type { Site } from '../../response/site';
import type { Request } from '../../routing/request';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';
import { misreadingOf } from '../support/misreadings';
import { interestInTests, type Test, testsIn } from '../support/path-patterns';
import { deadInEveryUse, inEachSite, type LineReport } from '../support/sites';

/** The request that the line spells out. */
function witnessOf({ area, pattern, text, subject }: Test, prober: Prober): Request | undefined {
  const [meant] = pattern || text.includes('=') ? [] : examplesOf(patternOf(text.replace(/\/\*/g, '/.*')));
  if (meant !== undefined && (subject === 'path' || subject === 'name')) {
    const path = subject === 'name' ? folderPart(area.paths[0] ?? '/') + meant : asPath(meant);
    return prober.requestsFor(area.site, { path })[0];
  }
  const spelt =
    pattern && text.includes('\\?')
      ? examplesOf(pattern)[0]
      : /^[\w/.^$=&?-]+$/.test(text)
        ? text.replace(/[$^]/g, '')
        : undefined;
  const [, path, query] = /^\/?([^?]*)\?(.+)$/s.exec(spelt ?? '') ?? [];
  const top = subject === 'rule' && area.kind === 'folder' ? (area.paths[0] ?? '/') : '/';
  return query === undefined ? undefined : prober.requestsFor(area.site, { path: top + path, query })[0];
}

const testsFile = ({ test }: Condition): boolean => /^-[fdsl]$/.test(test);

/** Before a URL is mapped, `REQUEST_FILENAME` is still its path. */
function* earlyFileTests(site: Site, prober: Prober): Generator<LineReport> {
  const [area] = ownAreasOf(site);
  const isServer = area && isPlaced(area) && !site.files.lone;
  for (const rule of isServer ? rewriteRulesOf(area.layer).rules : []) {
    const tests = rule.conditions.filter(testsFile);
    const early = tests.filter(({ input }) => /^%\{(?:REQUEST|SCRIPT)_FILENAME\}/i.test(input));
    const [first] = early;
    // A file for both contexts tests both forms.
    if (first && early.length === tests.length) {
      const [file] = knownPathsIn(site, `${site.documentRoot}/`, 1).filter(
        (path) => /\.\w+$/.test(path) && !path.startsWith('index.'),
      );
      yield {
        at: first.line,
        part: first.line.args[0],
        message: `${quote(first.input)} is still the URL's path in a vhost, so "${first.test}" looks outside the DocumentRoot and finds no served file; write "%{DOCUMENT_ROOT}${first.input.replace(/\w+_FILENAME/i, 'REQUEST_URI')}"`,
        related: early.slice(1).map(({ line }) => ({ at: line, message: 'and here' })),
        witness: file === undefined ? undefined : prober.requestsFor(site, { path: `/${file}` })[0],
      };
    }
    if (changesSubject(rule)) return;
  }
}

function* reportsIn(site: Site, prober: Prober): Generator<LineReport> {
  for (const test of testsIn(site)) {
    const why = misreadingOf(test);
    if (why)
      yield { at: test.line, part: test.part, message: `${quote(test.text)} ${why}`, witness: witnessOf(test, prober) };
  }
  yield* earlyFileTests(site, prober);
}

export default defineRule({
  id: 'misread-pattern',
  severity: 'warning',
  summary: 'A pattern could match, but not what it spells out',
  details:
    "A path pattern never sees the query string, the host or an escape such as %20. A plain section, Redirect, Alias or ProxyPass does not read a regular expression. In a vhost, %{REQUEST_FILENAME} is still the URL's path, so a test for a file fails.",
  wrong: `
<Location "^/(admin|reports)/">
    Require ip 10.0.0.0/8
</Location>`,
  right: `
<LocationMatch "^/(admin|reports)/">
    Require ip 10.0.0.0/8
</LocationMatch>`,
  check: (context) => deadInEveryUse(context, inEachSite(context, interestInTests(context.config), reportsIn)),
});
