import type { IToken } from 'chevrotain';
import { Refusal, shown } from './stops';

/** The longest name that any version of PCRE2 takes. */
const NAME_LENGTH = 128;

/** Numbers and names the groups, and ties each reference to its groups, which may come after it. */
export class Captures {
  /** The number given last. Each branch of `(?|…)` turns it back. */
  latest = 0;
  count = 0;
  private readonly names = new Map<string, number[]>();
  private readonly uses: { readonly token: IToken; readonly numbers: readonly number[] }[] = [];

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
    this.named(name).push(this.add());
    return this.latest;
  }

  /** The list for a name grows as its groups are read. Only a call may name the whole pattern, as group 0. */
  use(token: IToken, target: string, isCall: boolean): readonly number[] {
    const count = Number(target);
    let numbers: readonly number[];
    if (!/^[+-]?\d+$/.test(target)) numbers = this.named(target);
    else if (/^[+-]/.test(target)) numbers = count === 0 ? [] : [this.latest + count + (count < 0 ? 1 : 0)];
    else if (count === 0 && isCall) return [];
    else numbers = [count];
    this.uses.push({ token, numbers });
    return numbers;
  }

  finish(): ReadonlyMap<string, number> {
    for (const {
      token,
      numbers: [first = 0],
    } of this.uses)
      if (first < 1 || first > this.count)
        throw new Refusal(token.startOffset, `${shown(token.image)} refers to a group that is not there`);
    const firsts = new Map<string, number>();
    for (const [name, [first = 0]] of this.names) firsts.set(name, first);
    return firsts;
  }

  private named(name: string): number[] {
    const numbers = this.names.get(name) ?? [];
    this.names.set(name, numbers);
    return numbers;
  }
}
