import { causeOf } from '../analysis/changes/causes';
import { changedSites } from '../analysis/changes/changed-sites';
import type { Shift } from '../analysis/changes/comparer';
import type { Edit as LineEdit } from '../analysis/changes/line-edits';
import { mayBear, wordsOf } from '../analysis/changes/rows';
import { Search } from '../analysis/changes/search';
import { append, groupBy, uniqueBy } from '../collections';
import { overlay } from '../files/overlay';
import type { Node } from '../load/effective-config';
import { type Opened, open } from '../project/open';
import { responderFor } from '../project/responder-for';
import type { Outcome } from '../response/response';
import type { Edit, Finding } from '../rules/engine/rule';
import { writtenPlace } from '../source/locate';
import type { FileSpan } from '../source/source';
import { SourceStore } from '../source/source-store';
import { applyEdits, compatible } from './fix-edits';

/** They choose the vhost, and the rules that fix them ask the router. */
const NAMES = /^server(?:name|alias|path)$/;

const editKey = ({ place, fix }: Finding): string => JSON.stringify([place.source.path, fix]);

/** After an error Apache does not start, or refuses the file: every response is then what the finding is about. */
function needsCheck({ severity, place: { source, start } }: Finding): boolean {
  const line = source.lineRange(source.position(start).line);
  const key = /<?\w+/.exec(source.text.slice(line.start, line.end))?.[0].toLowerCase() ?? '';
  return severity !== 'error' && mayBear({ key }) && !NAMES.test(key);
}

function withFixes({ workspace, settings, config, model, lookAlikes }: Opened, findings: readonly Finding[]): Opened {
  const { files, parsed } = config.store;
  const contents = new Map<string, Buffer>();
  for (const [path, own] of groupBy(findings, ({ place }) => place.source.path)) {
    const bytes = workspace.reading(path, () => files.read(path));
    contents.set(
      path,
      applyEdits(
        bytes,
        own.flatMap(({ fix }) => fix ?? []),
      ),
    );
  }
  const unchanged = new Map([...parsed].filter(([path]) => !contents.has(path)));
  const { apache = model.series } = settings.options;
  return open(workspace, config.entry.path, {
    apache,
    leftOutOf: lookAlikes?.leftOutOf(),
    store: new SourceStore(overlay(files, contents), unchanged),
  });
}

/** The request is one that the mended line takes, and nothing else lets it in or keeps it out for the mending. */
function isMeant({ before, after }: Shift, isEdited: (line: Node) => boolean): boolean {
  const denials = ({ acts }: Outcome): string =>
    String(acts.flatMap(({ kind, line }) => (kind === 'deny' && line && !isEdited(line) ? wordsOf(line) : [])));
  const isTaken = [...before.acts, ...after.acts].some(({ line }) => line && isEdited(line));
  return isTaken && denials(before) === denials(after);
}

/** For fixes that do not touch one another, all made at once. */
function harmfulAmong(opened: Opened, findings: readonly Finding[]): Finding[] {
  const responders = { before: responderFor(opened), after: responderFor(withFixes(opened, findings)) };
  const sites = changedSites(responders, []);
  const blamed = new Set<LineEdit | undefined>();
  const harmed = new Set<string | undefined>();
  const search = new Search(responders, (shift, site) => {
    const editOf = (line: Node): LineEdit | undefined => site.edits.find((edits) => edits.has(line))?.get(line);
    if (isMeant(shift, (line) => editOf(line) !== undefined)) return false;
    for (const edit of causeOf(shift, site, responders)?.edits ?? []) blamed.add(edit);
    harmed.add(site.shape);
    return false;
  });
  search.run(sites, false);
  const unsure = sites.filter((site) => search.unfinished.has(site) || (site.shape && harmed.has(site.shape)));
  for (const edits of new Set(unsure.flatMap((site) => site.edits)))
    for (const edit of edits.values()) blamed.add(edit);
  const spans = new Map<string, FileSpan[]>();
  for (const edit of blamed) {
    const span = edit?.before && writtenPlace(edit.before);
    if (span) append(spans, span.source.path, span);
  }
  return findings.filter(({ place, fix = [] }) =>
    spans.get(place.source.path)?.some((span) => fix.some(({ start, end }) => start <= span.end && end >= span.start)),
  );
}

/**
 * The findings whose fix would change a response that they are not about, or for which that could not be ruled out.
 * The configuration is read again only if a fix touches a line that bears on responses.
 */
export function harmfulFixes(opened: Opened, findings: readonly Finding[]): Finding[] {
  let harmful: Finding[] = [];
  let waiting = uniqueBy(findings.filter(needsCheck), editKey);
  while (waiting.length > 0) {
    const byFile = groupBy(waiting, ({ place }) => place.source.path);
    const chosen = new Set<readonly Edit[] | undefined>(
      [...byFile.values()].flatMap((own) => compatible(own.map(({ fix }) => fix ?? []))),
    );
    harmful = harmful.concat(
      harmfulAmong(
        opened,
        waiting.filter(({ fix }) => chosen.has(fix)),
      ),
    );
    waiting = waiting.filter(({ fix }) => !chosen.has(fix));
  }
  return harmful;
}
