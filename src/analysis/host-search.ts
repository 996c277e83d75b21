import { isRealHost } from '../apache/address-syntax';
import { matchesAlias, sampleOf } from '../apache/wildcards';

/** The pattern or name that takes this host away; undefined if the host will do. */
export type Blocker = (host: string) => string | undefined;

export type SearchResult =
  | { readonly kind: 'found'; readonly host: string }
  /** `example` fits the patterns and is blocked. It is undefined when no real host fits them at all. */
  | { readonly kind: 'none'; readonly example: string | undefined }
  | { readonly kind: 'undecided' };

const STEPS_PER_SEARCH = 50_000;
const STEPS_IN_ALL = 2_000_000;
const LONGEST_HOST = 253;

/** The positions in a pattern that the text so far can have reached. */
type Positions = readonly number[];

function withStarsSkipped(pattern: string, positions: Iterable<number>): Positions {
  const all = new Set(positions);
  for (const position of all) if (pattern[position] === '*') all.add(position + 1);
  return [...all].sort((a, b) => a - b);
}

function advance(pattern: string, positions: Positions, character: string): Positions {
  const next = (position: number): number[] =>
    pattern[position] === '*'
      ? [position]
      : pattern[position] === '?' || pattern[position] === character
        ? [position + 1]
        : [];
  return withStarsSkipped(pattern, positions.flatMap(next));
}

/** Starts as the pattern with the longest fixed start does, and ends as the one with the longest fixed end. */
function fromEnds(patterns: readonly string[]): string {
  const longest = (end: RegExp): string =>
    patterns.map((pattern) => end.exec(pattern)?.[0] ?? '').sort((a, b) => b.length - a.length)[0] as string;
  return sampleOf(`${longest(/^[^*]*/)}*${longest(/(?<=^|\*)[^*]*$/)}`);
}

/**
 * Looks for a real host name that fits all of some patterns and is not blocked. It tries an obvious one first. Each
 * blocker it meets joins an automaton that is searched for a host it misses, so only blockers that matter are examined.
 */
export class HostSearch {
  private steps = 0;

  find(wanted: readonly string[], blockerOf: Blocker): SearchResult {
    const blockers: string[] = [];
    const limit = Math.min(this.steps + STEPS_PER_SEARCH, STEPS_IN_ALL);
    const samples = wanted.map((pattern) => (pattern === '*' ? 'unknown.invalid' : sampleOf(pattern)));
    const obvious = (wanted.length > 1 ? [...samples, fromEnds(wanted)] : samples).find(
      (host, own) => isRealHost(host) && wanted.every((pattern, index) => index === own || matchesAlias(pattern, host)),
    );
    let example: string | undefined;
    for (
      let host = obvious ?? this.avoiding(wanted, blockers, limit);
      host !== undefined;
      host = this.avoiding(wanted, blockers, limit)
    ) {
      if (host === null) return { kind: 'none', example };
      const blocker = blockerOf(host);
      if (blocker === undefined) return { kind: 'found', host };
      example ??= host;
      if (wanted.some((pattern) => matchesAlias(blocker, pattern))) return { kind: 'none', example };
      blockers.push(blocker);
    }
    return { kind: 'undecided' };
  }

  /**
   * The shortest host that fits all of `wanted` and none of `blockers`; null if there is none, undefined if out of steps.
   * Where any character will do, one that no blocker spells out is never worse than another, so only that one is tried.
   */
  private avoiding(wanted: readonly string[], blockers: readonly string[], limit: number): string | null | undefined {
    const filler = [...'xzqjkwvy0123456789abcdefghilmnoprstu_-'].find(
      (each) => !blockers.some((blocker) => blocker.includes(each)),
    );
    if (!filler) return undefined;
    const patterns = [...wanted, ...blockers];
    const queue = [{ host: '', states: patterns.map((pattern) => withStarsSkipped(pattern, [0])) }];
    const seen = new Set<string>();
    for (const { host, states } of queue) {
      const accepts = states.map((positions, index) => positions.includes(patterns[index]?.length as number));
      if (accepts.every((accepted, index) => accepted === index < wanted.length) && isRealHost(host)) return host;
      const spelt = wanted.flatMap((pattern, index) =>
        (states[index] as Positions).map((position) => pattern[position] ?? ''),
      );
      for (const character of new Set([filler, ...spelt.filter((each) => /[\w.-]/.test(each))])) {
        if (host.length >= LONGEST_HOST || (character === '.' && (host === '' || host.endsWith('.')))) continue;
        this.steps += states.reduce((sum, positions) => sum + positions.length + 1, 0);
        if (this.steps > limit) return undefined;
        const next = states.map((positions, index) => advance(patterns[index] as string, positions, character));
        const key = `${character === '.'} ${next.join(' ')}`;
        if (seen.has(key) || wanted.some((_, index) => next[index]?.length === 0)) continue;
        seen.add(key);
        queue.push({ host: host + character, states: next });
      }
    }
    return null;
  }
}
