import type { PatternNode } from '../../grammar/pattern/ast';
import { ANY_BYTE, type ByteSet, setAt } from '../../grammar/pattern/byte-sets';

/** Every match of the node begins at the subject's start. */
export function isAnchored(node: PatternNode): boolean {
  switch (node.kind) {
    case 'anchor':
      return node.at === 'start';
    case 'sequence':
      // What comes before the anchor can only match nothing.
      return node.items.some(isAnchored);
    case 'alternation':
      return node.branches.every(isAnchored);
    case 'group':
    case 'atomic':
      return isAnchored(node.body);
    case 'repeat':
      return node.min > 0 && isAnchored(node.body);
    default:
      return false;
  }
}

export interface Opening {
  /** Has every byte that a match can begin with, and perhaps more. */
  readonly set: ByteSet;
  /** A match may take no byte while more follow, so what follows decides. */
  readonly isOpen: boolean;
}

export function openingOf(node: PatternNode): Opening {
  switch (node.kind) {
    case 'text':
      return { set: setAt(node, 0), isOpen: false };
    case 'set':
      return { set: node.set, isOpen: false };
    case 'anchor':
      return { set: 0n, isOpen: node.at !== 'end' };
    case 'look':
      return { set: 0n, isOpen: true };
    case 'sequence': {
      let set = 0n;
      for (const item of node.items) {
        const opening = openingOf(item);
        set |= opening.set;
        if (!opening.isOpen) return { set, isOpen: false };
      }
      return { set, isOpen: true };
    }
    case 'alternation':
      return node.branches.map(openingOf).reduce((a, b) => ({ set: a.set | b.set, isOpen: a.isOpen || b.isOpen }));
    case 'group':
    case 'atomic':
      return openingOf(node.body);
    case 'repeat': {
      const { set, isOpen } = openingOf(node.body);
      return { set, isOpen: isOpen || node.min === 0 };
    }
    default:
      return { set: ANY_BYTE, isOpen: true };
  }
}

/** Where there is a byte at all, one that a match starting there can see. */
export function firstSetOf(node: PatternNode): ByteSet {
  const { set, isOpen } = openingOf(node);
  return isOpen ? ANY_BYTE : set;
}

export interface Lead {
  readonly bytes: string;
  /** The node matches no more than these bytes, so what follows it can be added. */
  readonly isWhole: boolean;
}

function sharedLead(a: Lead, b: Lead): Lead {
  let length = 0;
  while (length < a.bytes.length && a.bytes[length] === b.bytes[length]) length++;
  return { bytes: a.bytes.slice(0, length), isWhole: a.isWhole && b.isWhole && a.bytes === b.bytes };
}

/** The bytes that every match of the node starts with, as they are written. */
export function leadOf(node: PatternNode): Lead {
  switch (node.kind) {
    case 'text':
      return { bytes: node.bytes, isWhole: true };
    case 'anchor':
    case 'look':
      return { bytes: '', isWhole: true };
    case 'sequence': {
      let bytes = '';
      for (const item of node.items) {
        const lead = leadOf(item);
        bytes += lead.bytes;
        if (!lead.isWhole) return { bytes, isWhole: false };
      }
      return { bytes, isWhole: true };
    }
    case 'alternation':
      return node.branches.map(leadOf).reduce(sharedLead);
    case 'group':
    case 'atomic':
      return leadOf(node.body);
    case 'repeat':
      return { bytes: node.min > 0 ? leadOf(node.body).bytes : '', isWhole: false };
    default:
      return { bytes: '', isWhole: false };
  }
}
