import { type HostName, MACHINE_NAME } from '../model/host-names';
import type { Server } from '../model/servers';
import { type Span, spanOf } from '../source/source';
import { quote } from '../text';

// How explanations and findings speak of names and servers.

export function describeName({ kind, pattern, word }: HostName): string {
  if (kind === 'inherited')
    return pattern === MACHINE_NAME ? "the machine's own name" : `the main server's name ${quote(pattern)}`;
  if (kind === 'reverse-dns') return `the name ${quote(pattern)} from reverse DNS`;
  if (kind === 'address') return `the address ${quote(pattern)} as written`;
  return `${kind === 'name' ? 'ServerName' : 'ServerAlias'} ${quote(word?.value ?? pattern)}`;
}

export const spanOfName = ({ node, word }: HostName): Span => (word ? spanOf(node.source, word) : node);

export function describeServer({ node, name }: Server): string {
  if (!node) return 'the main server';
  return name === null ? 'the vhost with no name' : `the vhost ${quote(name)}`;
}
