import { mappedHtaccessFiles } from '../analysis/responses/htaccess-files';
import { groupBy } from '../collections';
import { loadHtaccess } from '../load/load-config';
import { Model } from '../model/model';
import type { Opened } from '../project/open';
import { Router } from '../routing/router';
import { RULE_IDS } from '../rules/engine/registry';
import type { Finding, Rule } from '../rules/engine/rule';
import { Suppressions } from '../rules/engine/suppressions';
import { RESPONSES } from '../rules/responses';

/** The `.htaccess` files under a configuration's mapped folders, less any that it includes. */
export function mappedFilesOf({ config }: Opened): string[] {
  const found = config.refusal ? [] : mappedHtaccessFiles(config);
  const included = new Set(found.length > 0 ? config.files.map(({ path }) => path) : []);
  return found.map(({ local }) => local).filter((path) => !included.has(path));
}

/**
 * What the rules that look at single lines find in those files, with their server's version and modules. The rules
 * about responses have seen them already, and found `known`.
 */
export function findingsInMappedFiles(
  opened: Opened,
  rules: readonly Rule[],
  known: readonly Finding[],
  run: (rules: readonly Rule[], router: Router) => Finding[],
): Finding[] {
  const { config, hosts, workspace } = opened;
  const paths = mappedFilesOf(opened);
  if (paths.length === 0) return [];
  const isOfSite = (rule: Rule): boolean => RESPONSES.rules.includes(rule) || rule.id === 'unexpected-route';
  const lineRules = rules.map((rule) => (isOfSite(rule) ? { ...rule, check: () => [] } : rule));
  const suppressions = new Suppressions(RULE_IDS);
  const knownIn = groupBy(known, ({ place }) => place.source);
  const isNeededComment = ({ rule, place }: Finding): boolean =>
    rule === 'unused-suppression' &&
    (knownIn.get(place.source) ?? [])
      .flatMap((each) => suppressions.covering(each))
      .some(({ comment }) => comment.start === place.start);
  const cleanTexts = new Set<string>();
  return paths.flatMap((path) => {
    const text = config.store.parsed.get(path)?.asSaved;
    if (text !== undefined && cleanTexts.has(text)) return [];
    const file = workspace.reading(path, () => loadHtaccess(path, config));
    const findings = run(lineRules, new Router(new Model(file, hosts)));
    if (findings.length === 0) cleanTexts.add(file.entry.asSaved);
    return findings.filter((each) => !isNeededComment(each)).map((each) => ({ ...each, entry: config.entry.path }));
  });
}
