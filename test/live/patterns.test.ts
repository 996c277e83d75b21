import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { patternFault } from '../../grammar/pattern/parse';
import { examplesOf } from '../../src/patterns/examples';
import { patternOf } from '../../src/patterns/pattern';
import { COLD_RUNS } from '../../src/patterns/search';
import { seeded } from '../support/helpers';
import { damagedPatterns, patternSoup, patterns, subjects } from '../support/patterns';
import { askPcre2 } from './pcre2';

const generated = fc.record({
  source: fc.oneof(patterns, patterns, damagedPatterns, damagedPatterns, patternSoup),
  ignoreCase: fc.constantFrom(false, false, false, true),
  subjects: fc.array(subjects, { minLength: 6, maxLength: 6 }),
});

/** Random subjects seldom match a long pattern, and its examples always do. */
const withExamples = (each) => ({
  ...each,
  subjects: [
    ...each.subjects,
    ...examplesOf(patternOf(each.source, each.ignoreCase)).filter((text) => !text.includes('\\x')),
  ],
});

test('patterns are refused and matched as PCRE2 does', { timeout: 0 }, () => {
  const cases = fc.sample(generated, seeded(2_000)).map(withExamples);
  const [wronglyRefused, missed, different] = [[], [], []];
  const counts = { patterns: cases.length, refusals: 0, matches: 0, failures: 0, unknown: 0 };
  askPcre2(cases).forEach(({ refusal, answers = [] }, index) => {
    const { source, ignoreCase, subjects } = cases[index];
    const fault = patternFault(source);
    if (refusal) counts.refusals++;
    if (refusal && !fault) missed.push({ source, refusal });
    if (fault && !refusal) wronglyRefused.push({ source, fault });
    // Every other pattern is first run until it may be handed to a RegExp.
    const pattern = patternOf(source, ignoreCase);
    for (let run = 0; run < (index % 2) * COLD_RUNS; run++) pattern.match(pattern.prefix);
    answers.forEach((theirs, at) => {
      const ours = pattern.match(subjects[at]);
      if (ours === undefined || theirs === undefined) counts.unknown++;
      else if (isDeepStrictEqual(ours, theirs)) counts[ours ? 'matches' : 'failures']++;
      else different.push({ source, ignoreCase, subject: subjects[at], ours, theirs });
    });
  });
  console.log({ ...counts, missed: missed.length });
  const shortest = (list) => list.sort((a, b) => a.source.length - b.source.length).slice(0, 15);
  expect.soft(shortest(wronglyRefused)).toEqual([]);
  expect.soft(shortest(different)).toEqual([]);
  expect.soft(missed.length / counts.refusals, JSON.stringify(shortest(missed))).toBeLessThan(0.01);
  // Agreement means little unless most answers are known, and both kinds are common.
  const { matches, failures, unknown } = counts;
  expect(unknown / (matches + failures + unknown)).toBeLessThan(0.1);
  expect(Math.min(matches, failures) / (matches + failures)).toBeGreaterThan(0.25);
});
