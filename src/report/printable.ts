const UNSAFE = /[\0-\x08\n-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** Spells out what would end a line, drive a terminal or turn text round. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => {
    const code = character.charCodeAt(0);
    return character === '\n'
      ? '\\n'
      : code < 256
        ? `\\x${code.toString(16).padStart(2, '0')}`
        : `\\u${code.toString(16)}`;
  });
}

/** For the start of a line, where a CI runner would take `::` for a command of its own. */
export const printablePath = (path: string): string => printable(/^\s*::/.test(path) ? `./${path}` : path);

/** The older form of a runner's commands is obeyed anywhere in a line. */
export const printableLine = (line: string): string => printable(line).replaceAll('##[', '##\\x5b');

export const shellWord = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** JSON leaves some of those characters as they are. */
export const toJson = (value: unknown, indent?: number): string =>
  `${JSON.stringify(value, null, indent).replace(/[\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]|(?<=##)\[/g, (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`)}\n`;
