import { expect, test } from 'vitest';
import { readJson } from '../../src/project/json-schema';

test.each([
  ['{“apache”: "2.4"}', '1:2', '“ is a curly quote'],
  ['{"apache”: "2.4"}', '1:9', '” is a curly quote'],
  ['{"apache": "2.4”}', '1:16', '” is a curly quote'],
  ['{\n\u00a0"apache": "2.4"}', '2:1', 'a no-break space (U+00A0)'],
  ['{"apache":\u200b"2.4"}', '1:11', 'an unusual space (U+200B)'],
  ["{'apache': '2.4'}", '1:2', 'a single quote'],
  ['{apache: "2.4"}', '1:2', '"apache" needs double quotes'],
  ['# ours\n{}', '1:1', '"#" starts no comment'],
  ['{"hosts": "C:\\hosts"}', '1:11', 'a backslash in a string'],
  ['{"a": [1,]}', '1:10', 'a comma comes before "]"'],
  ['{"a": 1 "b": 2}', '1:9', 'comma expected'],
  [' \n', '1:1', 'it is empty'],
])('%j is refused with its cause', (text, place, cause) => {
  expect(() => readJson(text, { type: 'object' }, 's')).toThrow(`s:${place}: this is not valid JSON: ${cause}`);
});
