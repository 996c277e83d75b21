import { execFileSync } from 'node:child_process';

const hex = (byte) => byte.toString(16).padStart(2, '0');
const unescaped = (text) =>
  text.replace(/\\x([\da-f]{2})/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));

// Apache's options. PCRE2's shortcuts are meant to change no result, and its bugs in them differ by release.
const OPTIONS =
  'hex,dotall,dollar_endonly,dupnames,allcaptures,aftertext,no_auto_possess,no_start_optimize,no_dotstar_anchor';

function answerOf(lines, subject) {
  if (lines[0] === 'No match') return null;
  if (!lines[0].startsWith(' 0: ')) return undefined;
  const [whole, after, ...rest] = lines.map((line) => line.replace(/^ *\d+[:+] /, ''));
  const groups = [whole, ...rest].map((text) => (text === '<unset>' ? undefined : unescaped(text)));
  const end = subject.length - unescaped(after).length;
  return { start: end - groups[0].length, end, groups };
}

/**
 * What Debian's pcre2test makes of each `{ source, ignoreCase, subjects }`: a `refusal`, or an answer for each subject
 * as `Pattern.match` gives them. A subject must not hold a backslash before "x" and two digits, which prints as a byte.
 */
export function askPcre2(cases) {
  const input = cases.flatMap(({ source, ignoreCase, subjects }) => [
    `/${Array.from(Buffer.from(source), hex).join('')}/${OPTIONS}${ignoreCase ? ',caseless' : ''}`,
    ...subjects.map(
      (subject) => `    ${Array.from(subject, (byte) => `\\x${hex(byte.charCodeAt(0))}`).join('')}\\=offset=0`,
    ),
    '',
  ]);
  const output = execFileSync('pcre2test', ['-q'], {
    input: `${input.join('\n')}\n`,
    encoding: 'latin1',
    maxBuffer: 2 ** 28,
  });
  return output.split('\n\n', cases.length).map((block, index) => {
    const [head, ...answers] = block.split(/\n {4}(?:\\x..)*\\=offset=0(?=\n|$)/);
    const refusal = /\nFailed: (.*)/.exec(head)?.[1];
    if (refusal) return { refusal };
    return { answers: answers.map((text, at) => answerOf(text.slice(1).split('\n'), cases[index].subjects[at])) };
  });
}
