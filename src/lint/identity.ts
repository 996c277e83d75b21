import { labelOf } from '../model/addresses';
import type { Finding } from '../rules/engine/rule';

/** What a finding is about, in terms that survive moved lines and new indentation. Baselines store it, so it must not change. */
export interface Identity {
  readonly rule: string;
  readonly file: string;
  /** The name and addresses of the vhost that it is in; empty outside one. */
  readonly vhost: string;
  readonly line: string;
  /** The part of the line that it points at. */
  readonly text: string;
}

const LONGEST = 200;

const tidy = (text: string): string =>
  text
    .slice(0, LONGEST * 10)
    .trim()
    .replace(/\s+/g, ' ')
    .slice(0, LONGEST);

export function identityOf({ rule, place: { source, start, end }, server }: Finding, file: string): Identity {
  const line = source.lineRange(source.position(start).line);
  return {
    rule,
    file,
    vhost: server?.node
      ? tidy([server.nameLine ? server.name : '', ...server.addresses.slice(0, 9).map(labelOf)].join(' '))
      : '',
    line: tidy(source.text.slice(line.start, line.end)),
    text: tidy(source.text.slice(start, Math.min(end, line.end))),
  };
}

export const keyOf = ({ rule, file, vhost, line, text }: Identity): string =>
  JSON.stringify([rule, file, vhost, line, text]);
