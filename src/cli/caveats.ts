import type { Opened } from '../project/open';
import { linePlace, placeText } from '../report/places';
import { printableLine } from '../report/printable';
import { STDERR, write } from './terminal';

/** An answer about routing is only as good as the reading behind it, so say where that fell short. */
export function warnOfGaps(opened: Opened, side = ''): void {
  const { problems, files } = opened.config;
  const foreign = files.flatMap((source) =>
    source.foreign ? [{ at: { ...source.foreign, source }, message: source.foreign.message }] : [],
  );
  const [first, ...others] = [
    ...foreign,
    ...problems.filter(({ kind, severity }) => kind !== 'ignored-text' && severity !== 'warning'),
  ];
  if (!first) return;
  const more = others.length > 0 ? ` (and ${others.length} more; lint the file to see them)` : '';
  write(
    STDERR,
    `${printableLine(`vhost-lint: note: ${side}${placeText(linePlace(opened, first.at))}: ${first.message}${more}`)}\n`,
  );
}
