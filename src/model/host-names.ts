import type { Word } from '../../grammar/ast';
import { isRealHost } from '../apache/address-syntax';
import { hasWildcard } from '../apache/wildcards';
import type { Node } from '../load/config';

/** Stands for the name of the machine, which the main server takes when it has no `ServerName`. */
export const MACHINE_NAME = 'this-machine.invalid';

export interface HostName {
  /** In lower case. Only an alias may have wildcards. */
  readonly pattern: string;
  readonly kind: 'name' | 'alias' | 'inherited' | 'reverse-dns' | 'address';
  /** For a name that is not written, the `<VirtualHost>` line. */
  readonly node: Node;
  readonly word: Word | undefined;
  /** `host` is one that a client could send. `other` matches nothing, or is not known. */
  readonly form: 'host' | 'wildcard' | 'other';
}

const LOWER_CASE_HOST = /^[a-z\d-]+(?:\.[a-z\d-]+)*$/;

export function hostName(written: string, kind: HostName['kind'], node: Node, word?: Word): HostName {
  if (LOWER_CASE_HOST.test(written)) return { pattern: written, kind, node, word, form: 'host' };
  const pattern = written.toLowerCase();
  const form = kind === 'alias' && hasWildcard(pattern) ? 'wildcard' : isRealHost(pattern) ? 'host' : 'other';
  return { pattern, kind, node, word, form };
}
