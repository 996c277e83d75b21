import { originalEnd, originalStart, replacementWithin } from '../../grammar/config/offset-map';
import { type Expansion, type FileSpan, type Span, spanOf } from './source';

function inParent(source: Expansion, { start, end }: Span): Span {
  const from = originalStart(source, start);
  return {
    source: source.parent,
    start: source.base + from,
    end: source.base + Math.max(from, originalEnd(source, end)),
  };
}

function follow(span: Span, step: (source: Expansion, span: Span) => Span): FileSpan {
  let current = span;
  while (current.source.kind === 'expansion') current = step(current.source, current);
  return current as FileSpan;
}

/** Where a person would edit: the argument of `Use` for text that came from one, else the macro's own line. */
export const editPlace = (span: Span): FileSpan =>
  follow(span, (source, current) => {
    const argument = source.macro?.suppliedBy[replacementWithin(source, current)];
    return source.macro && argument ? spanOf(source.macro.use.source, argument) : inParent(source, current);
  });

/** The line as it is written, in the macro if it comes from one. */
export const writtenPlace = (span: Span): FileSpan => follow(span, inParent);

/** The line that brought it into being: the outermost `Use` if it comes from a macro. */
export const originPlace = (span: Span): FileSpan =>
  follow(span, (source, current) => source.macro?.use ?? inParent(source, current));

/** Whether a variable or a macro's argument supplied any of it. */
export function isSubstituted(span: Span): boolean {
  let substituted = false;
  follow(span, (source, current) => {
    substituted ||= replacementWithin(source, current) >= 0;
    return inParent(source, current);
  });
  return substituted;
}
