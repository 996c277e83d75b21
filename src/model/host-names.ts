import type { Word } from '../../grammar/config/ast';
import { isRealHost } from '../apache/address-syntax';
import { hasWildcard } from '../apache/wildcards';
import type { Node } from '../load/effective-config';

/** Stands for the name of the machine, which the main server takes when it has no `ServerName`. */
export const MACHINE_NAME = 'this-machine.invalid';

const LOWER_CASE_HOST = /^[a-z\d-]+(?:\.[a-z\d-]+)*$/;

/** Whether a name has digits and hyphens, as a number. A pattern that is meant for every name may overlook those. */
export const spellingOf = (name: string): number => (/\d/.test(name) ? 1 : 0) + (name.includes('-') ? 2 : 0);

export class HostName {
  /** In lower case. Only an alias may have wildcards. */
  readonly pattern: string;
  /** `host` is one that a client could send. `other` matches nothing, or is not known. */
  readonly form: 'host' | 'wildcard' | 'other';

  constructor(
    written: string,
    readonly kind: 'name' | 'alias' | 'inherited' | 'reverse-dns' | 'address',
    /** For a name that is not written, the `<VirtualHost>` line. */
    readonly node: Node,
    /** Which of the line's arguments it is. */
    private readonly index = -1,
  ) {
    const isUsual = LOWER_CASE_HOST.test(written);
    this.pattern = isUsual ? written : written.toLowerCase();
    this.form =
      isUsual || isRealHost(this.pattern) ? 'host' : kind === 'alias' && hasWildcard(written) ? 'wildcard' : 'other';
  }

  get word(): Word | undefined {
    return this.node.args[this.index];
  }
}
