import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse, parseEach } from '../../grammar/config/parse';
import { LIMITS } from '../../src/limits';
import { seeded } from '../support/helpers';

test('texts that are read together give the trees that each gives alone', () => {
  const piece = fc.constantFrom('A b', '<S x>', '</S>', '<S', '# c', '"', '\\', '$', ' ', '\r', '\n', '\n', '\n');
  const text = fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join(''));
  const property = fc.property(fc.array(text, { maxLength: 5 }), (texts) => {
    expect(parseEach(texts, LIMITS)).toEqual(texts.map((each) => parse(each, LIMITS)));
  });
  fc.assert(property, seeded(1_000));
});
