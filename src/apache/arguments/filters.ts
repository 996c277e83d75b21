import { quote } from '../../text';
import type { Table, Type } from './call';
import { ifTwo, judgePiece, takes } from './checks';
import { condition, pattern } from './languages';
import { anything, byteSize, digits, matching, number, oneOf, pieces, refuse, slipFor } from './types';

// The modules that change a response's body.

/** The filters that people name, and the module of each. */
const FILTERS: Readonly<Record<string, string>> = {
  BROTLI_COMPRESS: 'brotli',
  DEFLATE: 'deflate',
  INCLUDES: 'include',
  INFLATE: 'deflate',
  RATE_LIMIT: 'ratelimit',
  SUBSTITUTE: 'substitute',
};

const DEFINING = ['extfilterdefine', 'filterdeclare', 'filterprovider', 'luaoutputfilter'];

const filterName: Type = (value, call) => {
  const { around } = call;
  const module = FILTERS[value.toUpperCase()];
  if (module && (around.hasModule(module) || around.thirdParties() !== 'none')) return undefined;
  // Here the name that is judged would count as its own definition.
  if (DEFINING.some((key) => key !== call.key && around.declares(key, value))) return undefined;
  if (module)
    return { message: `${quote(value)} needs mod_${module}, which is not loaded; add "LoadModule ${module}_module"` };
  const meant = slipFor(value, Object.keys(FILTERS));
  if (meant) return refuse(value, call, `did you mean ${quote(meant)}?`);
  return /^[\w.:-]+$/.test(value) ? undefined : refuse(value, call, 'name a filter first, such as DEFLATE');
};

export const filter = (): Table => ({
  AddOutputFilterByType: takes(pieces(/[^;]+/g, filterName)),
  FilterProvider: takes(anything, filterName, condition),
});

export const deflate = (): Table => ({
  DeflateFilterNote: ifTwo(takes(oneOf('Input Output Ratio'))),
  DeflateAlterETag: takes(oneOf('AddSuffix NoChange Remove')),
  'DeflateCompressionLevel DeflateMemLevel': takes(number(1, 9)),
  DeflateWindowSize: takes(number(1, 15)),
  'DeflateBufferSize DeflateInflateRatioLimit DeflateInflateRatioBurst': takes(number(1)),
  DeflateInflateLimitRequestBody: takes(digits),
});

export const brotli = (): Table => ({
  BrotliFilterNote: ifTwo(takes(oneOf('Input Output Ratio'))),
  BrotliAlterETag: takes(oneOf('AddSuffix NoChange Remove')),
  BrotliCompressionQuality: takes(number(0, 11)),
  BrotliCompressionWindow: takes(number(10, 24)),
  BrotliCompressionMaxInputBlock: takes(number(16, 24)),
});

export const include = (): Table => ({
  XBitHack: takes(oneOf('On Off Full')),
  'SSIStartTag SSIEndTag': takes(matching(/^\S*$/, 'a tag with no spaces')),
});

/** `s/from/to/flags`, with any delimiter, which nothing escapes. */
const substitution: Type = (value, call) => {
  const [from, to, ...rest] = value.slice(2).split(value[1] ?? '');
  if (!/^s./is.test(value) || !from || to === undefined) return refuse(value, call, 'write s/pattern/text/flags');
  const flags = rest.join(value[1]);
  if (/[^infq]/i.test(flags)) {
    const message = `${quote(flags)} stands where the flags i, n, f and q belong; use a delimiter that is not in the text`;
    return { message, offset: value.length - flags.length, length: flags.length };
  }
  return /n/i.test(flags) ? undefined : judgePiece(from, 2, pattern, call);
};

export const substitute = (): Table => ({
  Substitute: takes(substitution),
  SubstituteMaxLineLength: takes(byteSize),
});
