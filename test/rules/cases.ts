import { describe, expect, test } from 'vitest';
import { brief, findingsOf } from '../support/helpers';

/**
 * A rule's cases, by their titles. One that fires is `[input, places, options]`, where the places are what `brief` gives
 * after the `@`. One that stays quiet is `[input, options]`, or just the input.
 */
export function ruleCases(rule, { options = {}, fires, quiet }) {
  const placesIn = (input, more) =>
    findingsOf(input, { ...options, ...more })
      .filter((finding) => finding.rule === rule || finding.rule === 'internal-error')
      .map((finding) => brief(finding).replace(`${rule}@`, ''));

  describe(rule, () => {
    test.each(Object.entries(fires))('fires: %s', (_, [input, places, more]) => {
      expect(placesIn(input, more)).toEqual([places].flat().map(String));
    });

    test.each(Object.entries(quiet))('quiet: %s', (_, given) => {
      const [input, more] = Array.isArray(given) ? given : [given];
      expect(placesIn(input, more)).toEqual([]);
    });

    test('has as many quiet cases as cases that fire', () => {
      expect(Object.keys(quiet).length).toBeGreaterThanOrEqual(Object.keys(fires).length);
    });
  });
}
