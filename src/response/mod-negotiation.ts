import { fromBytes } from '../patterns/bytes';
import { hasOption, OPTION, optionLine } from './options';
import type { Pass } from './pass';

/** `MultiViews` answers for a missing `name` with one of the files `name.*`. Which one is not modelled. */
export function negotiate(pass: Pass): undefined {
  const { filename = '', site } = pass;
  if (pass.kind !== 'missing' || pass.proxy || !hasOption(pass, OPTION.multiviews) || !site.has('negotiation')) return;
  const slash = filename.lastIndexOf('/');
  const stem = `${fromBytes(filename.slice(slash + 1))}.`;
  if (site.files.namesIn(filename.slice(0, slash) || '/')?.some((name) => name.startsWith(stem)) === false) return;
  pass.exchange.doubt({
    kind: 'value',
    question: `which of the files ${stem}* MultiViews would choose`,
    line: optionLine(pass, OPTION.multiviews),
  });
}
