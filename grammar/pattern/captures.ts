import type { IToken } from 'chevrotain';
import { Refusal, shown } from './stops';

/** The longest name that any version of PCRE2 takes. */
const NAME_LENGTH = 128;

interface Use {
  readonly token: IToken;
  readonly target: string | number;
  readonly numbers: number[];
}

/** Numbers and names the groups, and ties each reference to its groups, which may come after it. */
export class Captures {
  /** The number given last. Each branch of `(?|…)` turns it back. */
  latest = 0;
  count = 0;
  private readonly names = new Map<string, number[]>();
  private readonly uses: Use[] = [];

  add(): number {
    this.count = Math.max(this.count, ++this.latest);
    return this.latest;
  }

  addNamed({ image, startOffset }: IToken): number {
    const name = /^\(\?(?:P?<(\w+)>|'(\w+)')$/.exec(image)?.slice(1).join('');
    if (name === undefined || /^\d/.test(name) || name.length > NAME_LENGTH) {
      const why = 'does not name a group; write letters, digits and "_", with no digit first, as in "(?<name>"';
      throw new Refusal(startOffset, `${shown(image)} ${why}`);
    }
    const numbers = this.names.get(name) ?? [];
    this.names.set(name, numbers);
    numbers.push(this.add());
    return this.latest;
  }

  /** The list is filled by `finish`. Only a call may name the whole pattern, as group 0. */
  use(token: IToken, written: string, isCall: boolean): number[] {
    const isRelative = /^[+-]/.test(written);
    const count = Number(written);
    const number = isRelative ? this.latest + count + (count < 0 ? 1 : 0) : count;
    const target = /^[+-]?\d+$/.test(written) ? number : written;
    if (target === 0 && isCall && !isRelative) return [];
    const use = { token, target: isRelative && count === 0 ? 0 : target, numbers: [] };
    this.uses.push(use);
    return use.numbers;
  }

  finish(): ReadonlyMap<string, number> {
    for (const use of this.uses) {
      const { token, target } = use;
      const numbers =
        typeof target === 'string' ? this.names.get(target) : target > 0 && target <= this.count && [target];
      if (!numbers) throw new Refusal(token.startOffset, `${shown(token.image)} refers to a group that is not there`);
      for (const number of numbers) use.numbers.push(number);
    }
    return new Map(Array.from(this.names, ([name, [first = 0]]) => [name, first]));
  }
}
