import { getOrAdd } from '../../collections';
import type { Node } from '../../load/effective-config';
import type { Model } from '../../model/model';
import type { Server } from '../../model/servers';
import { editPlace, isSubstituted, originPlace, writtenPlace } from '../../source/locate';
import { holdsUnknown } from '../../source/placeholders';
import { type FileSpan, type Span, spanOf } from '../../source/source';
import type { Edit, Finding, Report, Rule, RuleContext } from './rule';

const isServer = (subject: Span | Server): subject is Server => 'lines' in subject;

export const isNode = (subject: Span | Server): subject is Node => 'syntax' in subject;

export function placeOf(subject: Span | Server, { config }: Model): FileSpan {
  if (!isServer(subject)) return editPlace(subject);
  if (subject.node) return originPlace(subject.node);
  return subject.nameLine ? editPlace(subject.nameLine) : { source: config.entry, start: 0, end: 0 };
}

const lineKey = ({ source, start }: FileSpan): string => `${source.position(start).line} ${source.path}`;

/** For text from a macro, the places that the finding does not itself point at. */
function macroPlaces(span: Span, place: FileSpan): Finding['related'] {
  if (span.source.kind === 'file') return [];
  const others = new Map([[lineKey(place), { place, message: '' }]]);
  for (const [other, message] of [
    [writtenPlace(span), "the macro's line"],
    [originPlace(span), 'the macro is used here'],
  ] as const) {
    getOrAdd(others, lineKey(other), () => ({ place: other, message }));
  }
  return [...others.values()].slice(1);
}

/** An edit is only sure to be right where the text was written as it is read. */
function editsInFile(edits: readonly Edit[], span: Span): Edit[] | undefined {
  const spans = edits.map((edit) => spanOf(span.source, edit));
  if ([span, ...spans].some(isSubstituted)) return undefined;
  if (
    writtenPlace(span).source.hasPlaceholders &&
    [span.source.text.slice(span.start, span.end), ...edits.map(({ text }) => text)].some(holdsUnknown)
  )
    return undefined;
  return spans.map((each, index) => {
    const { start, end } = writtenPlace(each);
    return { start, end, text: (edits[index] as Edit).text };
  });
}

/** Turns what a rule said into places in files. */
export function findingOf(rule: Rule, report: Report, context: RuleContext): Finding {
  const { model, router, config } = context;
  const { at, part, witness, message } = report;
  const line = isServer(at) ? (at.node ?? placeOf(at, model)) : at;
  const span = part ? spanOf(line.source, part) : line;
  const isInMacro = line.source.kind !== 'file' && lineKey(originPlace(line)) !== lineKey(writtenPlace(line));
  const place = placeOf(isServer(at) && isInMacro ? at : span, model);
  const others = macroPlaces(span, place);
  const winner = witness && router.route(witness).server;
  return {
    rule: rule.id,
    severity: report.severity ?? rule.severity,
    message,
    place,
    places: [place, ...others.map((other) => other.place), ...(report.alsoAt?.map(editPlace) ?? [])],
    related: [
      ...(report.related ?? []).map((each) => ({ place: placeOf(each.at, model), message: each.message })),
      ...others,
    ],
    witness,
    winner: winner && { place: winner.node && originPlace(winner.node) },
    fix: report.fix && editsInFile(report.fix, span),
    server: isNode(line) ? model.serverOf(line) : undefined,
    entry: config.entry.path,
  };
}
