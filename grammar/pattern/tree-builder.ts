import type { IToken } from 'chevrotain';
import { branchesOf, type PatternNode, type PatternTree } from './ast';
import { Branches } from './branches';
import { ANY_BYTE, allBut, NEWLINE } from './byte-sets';
import { toBytes } from './bytes';
import { Captures } from './captures';
import { classSet, refusePosix } from './classes';
import { quotedBytes, readEscape } from './escapes';
import { type Flags, withFlags } from './flags';
import { lengthsOf } from './lengths';
import { NESTING_LIMIT, TOO_DEEP } from './limits';
import { Refusal, shown, Unreadable } from './stops';

interface OpenGroup {
  readonly token: IToken;
  readonly number: number | undefined;
  readonly outerBranches: Branches;
  readonly outerFlags: Flags;
  readonly capturesBefore: number;
  /** The highest number that a finished branch reached. */
  capturesAfter: number;
}

const endOf = ({ image, startOffset }: IToken): number => startOffset + image.length;

/** Turns what the parser reads into the tree, and throws a `Refusal` where PCRE2 would refuse it. */
export class TreeBuilder {
  private branches = new Branches(0);
  private readonly groups: OpenGroup[] = [];
  private readonly captures = new Captures();
  private isKnown = true;

  constructor(
    private readonly source: string,
    private active: Flags,
  ) {}

  finish(): PatternTree {
    const groupNames = this.captures.finish();
    const root = this.branches.finish(this.source.length);
    return { root, groupCount: this.captures.count, groupNames, isKnown: this.isKnown };
  }

  literal(token: IToken): void {
    this.text(token, token.image.includes('\\') ? token.image.replace(/\\(.)/g, '$1') : toBytes(token.image));
  }

  quoted(token: IToken): void {
    this.text(token, quotedBytes(token.image));
  }

  escape(token: IToken): void {
    const [start, end] = [token.startOffset, endOf(token)];
    if (token.image === '\\N' && this.source[end] === '{' && !/^\{[\d, \t]+\}/.test(this.source.slice(end, end + 40)))
      throw new Refusal(start, 'PCRE has no "\\N{name}"');
    const meaning = readEscape(token, this.captures.latest);
    if (meaning.kind === 'bytes') this.text(token, meaning.bytes);
    else if (meaning.kind === 'set') this.branches.add({ kind: 'set', start, end, set: meaning.set });
    else if (meaning.kind === 'anchor') this.branches.add({ kind: 'anchor', start, end, at: meaning.at }, false);
    else if ('target' in meaning) this.refer(token, meaning.target, meaning.kind === 'call');
    else this.branches.add(this.unknown(start, end), meaning.kind !== 'match-start');
  }

  sign({ image, startOffset: start }: IToken): void {
    const end = start + 1;
    if (image === '.') {
      this.branches.add({ kind: 'set', start, end, set: this.has('s') ? ANY_BYTE : allBut(NEWLINE) });
      return;
    }
    const side = image === '^' ? 'start' : 'end';
    this.branches.add({ kind: 'anchor', start, end, at: this.has('m') ? `line-${side}` : side }, false);
  }

  flags(token: IToken): void {
    this.active = withFlags(this.active, token);
    this.branches.forbidRepeat();
  }

  call(token: IToken): void {
    const { image } = token;
    this.refer(token, image === '(?R)' ? '0' : image.replace(/^\(\?(?:&|P.)?|\)$/g, ''), !image.startsWith('(?P='));
  }

  verb(token: IToken): void {
    this.branches.add(this.unknown(token.startOffset, endOf(token)), token.image.startsWith('(*ACCEPT'));
  }

  rare(_token: IToken): void {
    throw new Unreadable();
  }

  strayPosix(token: IToken): void {
    refusePosix(token);
  }

  strayClose({ startOffset }: IToken): void {
    throw new Refusal(startOffset, 'a ")" closes nothing');
  }

  quantifier(token: IToken): void {
    // Text before PCRE2 10.43, and a count since.
    if (/^\{,|[ \t]/.test(token.image)) this.branches.add(this.unknown(token.startOffset, endOf(token)));
    else this.branches.repeat(token, this.has('U'));
  }

  bar({ startOffset }: IToken): void {
    this.branches.endBranch(startOffset);
    const group = this.groups.at(-1);
    if (group?.token.image !== '(?|') return;
    group.capturesAfter = Math.max(group.capturesAfter, this.captures.latest);
    this.captures.latest = group.capturesBefore;
  }

  byteClass(open: IToken, inside: IToken[], close: IToken | undefined): void {
    const [start, end] = [open.startOffset, close ? endOf(close) : this.source.length];
    const isWordEdge = /^\[\[:[<>]:\]\]$/.test(this.source.slice(start, end));
    const set = isWordEdge ? undefined : classSet(this.source, open, inside, this.has('i'));
    if (!close) throw new Refusal(start, 'a "[" is never closed');
    this.branches.add(set === undefined ? this.unknown(start, end) : { kind: 'set', start, end, set });
  }

  open(token: IToken): void {
    const { image, startOffset } = token;
    if (this.groups.length === NESTING_LIMIT) throw new Refusal(startOffset, TOO_DEEP);
    const [outerBranches, outerFlags, capturesBefore] = [this.branches, this.active, this.captures.latest];
    let number: number | undefined;
    if (image === '(') number = this.has('n') ? undefined : this.captures.add();
    else if (image.startsWith('(?#')) throw new Refusal(startOffset, 'a "(?#" is never closed');
    else if (/^\(\?(?:P?<(?![=!*])|')/.test(image)) number = this.captures.addNamed(token);
    else if (image.endsWith(':')) this.active = image === '(?:' ? this.active : withFlags(this.active, token);
    else if (/^\(\?\([+-]?\d+\)$/.test(image)) this.captures.use(token, image.slice(3, -1), false);
    else if (!/^\(\?(?:<?[=!*]|[>|]|\(.*\))$/s.test(image) && !(image === '(?' && this.source[endOf(token)] === '('))
      throw new Refusal(startOffset, `${shown(image)} starts no kind of group; write "(\\?" for a question mark`);
    this.groups.push({ token, number, outerBranches, outerFlags, capturesBefore, capturesAfter: 0 });
    this.branches = new Branches(endOf(token));
  }

  close(token: IToken | undefined): void {
    const group = this.groups.pop() as OpenGroup;
    if (!token) throw new Refusal(group.token.startOffset, 'a "(" is never closed');
    const body = this.branches.finish(token.startOffset);
    this.captures.latest = Math.max(this.captures.latest, group.capturesAfter);
    this.active = group.outerFlags;
    this.branches = group.outerBranches;
    this.branches.add(this.groupNode(group, body, endOf(token)));
  }

  private groupNode(
    { token: { image, startOffset: start }, number }: OpenGroup,
    body: PatternNode,
    end: number,
  ): PatternNode {
    if (image === '(' || number !== undefined || /[:|]$/.test(image))
      return { kind: 'group', start, end, number, body };
    if (image === '(?>') return { kind: 'atomic', start, end, body };
    if (!/[=!]$/.test(image)) return this.unknown(start, end);
    const isBehind = image[2] === '<';
    const lengths = isBehind ? branchesOf(body).map(lengthsOf) : [];
    if (lengths.some(({ max }) => max === Infinity))
      throw new Refusal(start, `the look-behind ${shown(this.source.slice(start, end))} has no limit to its length`);
    // Only PCRE2 10.43 and later take one whose length varies.
    if (lengths.some(({ min, max }) => min !== max)) return this.unknown(start, end);
    return { kind: 'look', start, end, isBehind, isNegated: image.endsWith('!'), body };
  }

  private refer(token: IToken, target: string, isCall: boolean): void {
    const [start, end] = [token.startOffset, endOf(token)];
    const numbers = this.captures.use(token, target, isCall);
    this.branches.add(
      isCall ? this.unknown(start, end) : { kind: 'reference', start, end, numbers, ignoresCase: this.has('i') },
    );
  }

  private text(token: IToken, bytes: string): void {
    this.branches.add({ kind: 'text', start: token.startOffset, end: endOf(token), bytes, ignoresCase: this.has('i') });
  }

  private unknown(start: number, end: number): PatternNode {
    this.isKnown = false;
    return { kind: 'unknown', start, end };
  }

  private has(flag: string): boolean {
    return this.active.includes(flag);
  }
}
