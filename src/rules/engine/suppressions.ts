import type { Comment, Range } from '../../../grammar/config/ast';
import { lastPassing } from '../../../grammar/config/offset-map';
import { append, cached } from '../../collections';
import type { SourceFile } from '../../source/source';
import type { Finding } from './rule';

/** Stands for every rule, in a comment that names none. */
export const ANY_RULE = '*';
/** Left out of "every rule", or such a comment would hide that it is not needed. */
const SELF = 'unused-suppression';

export interface Suppression extends Range {
  readonly comment: Comment;
  readonly rule: string;
}

interface FileSuppressions {
  /** In order, and never overlapping within one of the lists. */
  readonly byRule: ReadonlyMap<string, readonly Suppression[]>;
  /** Comments that look like ours and are not, with the word that is wrong. */
  readonly misspelt: readonly { readonly comment: Comment; readonly word: string }[];
  /** `enable` comments, for the rules that they name. */
  readonly enables: readonly { readonly comment: Comment; readonly rule: string; readonly hadEffect: boolean }[];
}

export const COMMANDS: readonly string[] = ['vhost-lint-disable-next-line', 'vhost-lint-disable', 'vhost-lint-enable'];

const COMMENT = /^#+\s*(vhost-lint-[\w-]+)(.*)$/s;

/** The next line that is neither blank nor a comment, with its continuations. */
function nextLine(file: SourceFile, { end }: Comment): Range {
  let line = file.position(end).line + 1;
  const textOf = (): string => file.text.slice(file.lineRange(line).start, file.lineRange(line).end);
  // A limit keeps a file that is all comments from being read once for each of them.
  for (const last = line + 100; line < last && /^\s*(?:#|$)/.test(textOf()); ) line++;
  const { start } = file.lineRange(line);
  while (textOf().endsWith('\\')) line++;
  return { start, end: file.lineRange(line).end };
}

function read(file: SourceFile, rules: readonly string[]): FileSuppressions {
  const byRule = new Map<string, Suppression[]>();
  const misspelt: { comment: Comment; word: string }[] = [];
  const enables: { comment: Comment; rule: string; hadEffect: boolean }[] = [];
  const open = new Map<string, Comment>();
  const close = (rule: string, end: number): boolean => {
    const comment = open.get(rule);
    if (comment) append(byRule, `${rule} range`, { comment, rule, start: comment.start, end });
    return open.delete(rule);
  };
  for (const comment of file.tree.comments) {
    const [, command, rest = ''] = COMMENT.exec(comment.text) ?? [];
    if (command === undefined) continue;
    const named = rest
      .replace(/(?:^|\s)--.*/s, '')
      .split(/[\s,]+/)
      .filter(Boolean);
    if (command === 'vhost-lint-disable-next-line') {
      for (const rule of named.length > 0 ? named : [ANY_RULE])
        append(byRule, `${rule} line`, { comment, rule, ...nextLine(file, comment) });
    } else if (command === 'vhost-lint-disable') {
      for (const rule of named.length > 0 ? named : [ANY_RULE]) if (!open.has(rule)) open.set(rule, comment);
    } else if (command !== 'vhost-lint-enable') {
      misspelt.push({ comment, word: command });
    } else if (named.length === 0) {
      enables.push({ comment, rule: ANY_RULE, hadEffect: open.size > 0 });
      for (const rule of [...open.keys()]) close(rule, comment.start);
    } else {
      // Taking one rule out of "all" leaves each of the others disabled.
      const all = open.get(ANY_RULE);
      if (all) for (const rule of rules) if (!open.has(rule) && rule !== SELF) open.set(rule, all);
      open.delete(ANY_RULE);
      for (const rule of named) enables.push({ comment, rule, hadEffect: close(rule, comment.start) });
    }
  }
  for (const rule of [...open.keys()]) close(rule, file.text.length);
  return { byRule, misspelt, enables };
}

const NONE: FileSuppressions = { byRule: new Map(), misspelt: [], enables: [] };

/** The `# vhost-lint-disable` comments. A range never goes past the end of its file. */
export class Suppressions {
  readonly in: (file: SourceFile) => FileSuppressions;

  constructor(ruleIds: readonly string[]) {
    this.in = cached((file: SourceFile) => (file.text.includes('vhost-lint-') ? read(file, ruleIds) : NONE));
  }

  covering({ rule, places }: Finding): Suppression[] {
    return places.flatMap(({ source, start }) => {
      const { byRule } = this.in(source);
      if (byRule.size === 0) return [];
      const names = rule === SELF ? [rule] : [rule, ANY_RULE];
      return names
        .flatMap((name) => [`${name} line`, `${name} range`])
        .flatMap((key) => {
          const list = byRule.get(key) ?? [];
          const last = list[lastPassing(list, (each) => each.start <= start)];
          return last && start <= last.end ? [last] : [];
        });
    });
  }
}
