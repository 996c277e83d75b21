import { Script } from 'node:vm';

/** Why PCRE would refuse the pattern, for the faults that are sure. */
export function regexFault(pattern: string): string | undefined {
  if (/\\Q|\(\?#|\(\?[a-z]*x|\(\*/.test(pattern)) return undefined;
  if (/^[*+?]/.test(pattern)) return `it starts with "${pattern[0]}", which has nothing to repeat`;
  let depth = 0;
  for (const [piece] of pattern.matchAll(/\\.?|\[\^?.(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]|[()[]/gs)) {
    if (piece === '[') return 'a "[" is never closed';
    if (piece === '\\') return 'it ends in a backslash';
    if (/^\\[lLuU]$/.test(piece)) return `PCRE has no "${piece}"`;
    if (piece === '(') depth++;
    if (piece === ')' && --depth < 0) return 'a ")" closes nothing';
  }
  return depth > 0 ? 'a "(" is never closed' : undefined;
}

/** Undefined for syntax that JavaScript lacks or reads differently. */
function translate(pattern: string, ignoreCase: boolean): RegExp | undefined {
  const caseFlag = pattern.startsWith('(?i)');
  const body = pattern.slice(caseFlag ? 4 : 0).replaceAll('(?P<', '(?<');
  if (pattern.length > 2_000 || /\[:|\[\^?\]|\\[AzZQEhHKRGXpPNVvog]/.test(body)) return undefined;
  try {
    return new RegExp(body, ignoreCase || caseFlag ? 'i' : '');
  } catch {
    return undefined;
  }
}

/** Few enough choices, none of them repeated, that backtracking ends soon on a short subject. */
function isTame(pattern: string, subject: string): boolean {
  const count = (signs: RegExp): number => pattern.match(signs)?.length ?? 0;
  return subject.length < 100 && !/\)[*+{]/.test(pattern) && count(/[*+{]/g) <= 2 && count(/[?|]/g) <= 6;
}

const TIMEOUT_MS = 100;
const MAX_TIMEOUTS = 10;

/** Runs the user's regular expressions, and gives up on those that backtrack without end. */
export class RegexRunner {
  private readonly compiled = new Map<string, RegExp | undefined>();
  timeouts = 0;
  private readonly sandbox: { run?: () => RegExpExecArray | null } = {};
  private script: Script | undefined;

  /** The time that `match` takes, where a plain match is 1. */
  costOf(pattern: string, subject: string): number {
    if (!isTame(pattern, subject)) return 300;
    return /[*+{].*[*+{]/.test(pattern) ? 1 + subject.length ** 2 / 30 : 2;
  }

  /** Null for no match; undefined when the answer is not known. */
  match(pattern: string, subject: string, ignoreCase = false): RegExpExecArray | null | undefined {
    const key = `${ignoreCase}${pattern}`;
    if (!this.compiled.has(key)) this.compiled.set(key, translate(pattern, ignoreCase));
    const regex = this.compiled.get(key);
    if (!regex) return undefined;
    if (isTame(pattern, subject)) return regex.exec(subject);
    try {
      if (this.timeouts >= MAX_TIMEOUTS) throw new Error('too much time has gone on such patterns already');
      // Only a script can be interrupted. Its code is ours; the user's text is data to it.
      this.script ??= new Script('run()');
      this.sandbox.run = () => regex.exec(subject);
      return this.script.runInNewContext(this.sandbox, { timeout: TIMEOUT_MS });
    } catch {
      this.timeouts++;
      this.compiled.set(key, undefined);
      return undefined;
    }
  }
}
