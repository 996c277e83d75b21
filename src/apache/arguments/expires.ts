import { quote } from '../../text';
import type { Table, Type } from './call';
import { takes } from './checks';
import { matching, remedyAmong, words } from './types';

/** `access plus 1 month`. Apache reads no more of a word than it needs to tell it from the others. */
const lifetime: Type = (value) => {
  if (/^[AM]/.test(value)) return undefined;
  const parts = [...value.matchAll(/[^\s"']+/g)];
  const about = (index: number, problem: string): ReturnType<Type> => ({
    message: `${quote(parts[index]?.[0] ?? value)} ${problem}`,
    offset: parts[index]?.index,
    length: parts[index]?.[0].length,
  });
  if (!/^[anm]/i.test(parts[0]?.[0] ?? ''))
    return about(0, 'is not a time to count from; start with "access plus" or "modification plus"');
  for (let index = /^p/i.test(parts[1]?.[0] ?? '') ? 2 : 1; index < parts.length; index += 2) {
    const unit = parts[index + 1]?.[0];
    if (!/^\d/.test(parts[index]?.[0] ?? '')) return about(index, 'stands where a number belongs; write one');
    if (unit === undefined) return about(index, 'has no unit after it; add a space and one such as days');
    if (!/^(?:[ywdhs]|m[oi])/i.test(unit)) {
      const units = words('years months weeks days hours minutes seconds');
      return about(index + 1, `is not a unit of time; ${remedyAmong(unit, units)}`);
    }
  }
  return undefined;
};

export const expires = (): Table => ({
  ExpiresDefault: takes(lifetime),
  ExpiresByType: takes(matching(/\//, 'a media type such as image/png'), lifetime),
});
