import { fstatSync, readSync, statSync, writeSync } from 'node:fs';
import { VhostLintError } from '../errors';
import { LIMITS, pastLimit } from '../limits';
import { PLAIN, type Style } from '../report/style';
import { withCommas } from '../text';

// Node's streams take longer to load than a small configuration takes to lint, so these use the descriptors.
export const STDOUT = 1;
export const STDERR = 2;

const pause = (): unknown => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

let progressShown = false;

/** A reader that has gone away, such as `head`, is no fault: the rest is dropped, and the exit status still tells. */
export function write(descriptor: number, content: string | Buffer): void {
  if (progressShown) {
    progressShown = false;
    write(STDERR, '\r\x1b[K');
  }
  // Windows' console takes UTF-8 only through the stream.
  if (process.platform === 'win32') {
    (descriptor === STDOUT ? process.stdout : process.stderr).on('error', () => undefined).write(content);
    return;
  }
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      if (codeOf(error) === 'EPIPE' || descriptor === STDERR) return;
      if (codeOf(error) !== 'EAGAIN') throw new VhostLintError(`cannot write the output (${codeOf(error)})`);
      pause();
    }
  }
}

/** Or another pipe that the shell has opened. */
export function readStandardInput(descriptor = 0): Buffer {
  const chunks: Buffer[] = [];
  for (let total = 0; total <= LIMITS.fileSize; ) {
    const chunk = Buffer.allocUnsafe(65_536);
    try {
      const length = readSync(descriptor, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(chunk.subarray(0, length)));
      total += length;
    } catch (error) {
      if (codeOf(error) === 'EOF') return Buffer.concat(chunks);
      if (codeOf(error) !== 'EAGAIN') throw new VhostLintError(`cannot read standard input (${codeOf(error)})`);
      pause();
    }
  }
  throw new VhostLintError(`standard input has ${pastLimit('fileSize')}`);
}

export async function isTerminal(descriptor: number): Promise<boolean> {
  if (process.platform !== 'win32') {
    const stats = fstatSync(descriptor);
    if (!stats.isCharacterDevice() || stats.rdev === statSync('/dev/null').rdev) return false;
  }
  return (await import('node:tty')).isatty(descriptor);
}

/** `choice` is from `--color` or `--no-color`. */
export async function styleFor(choice: boolean | undefined): Promise<Style> {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isForced = FORCE_COLOR !== undefined && !['0', 'false'].includes(FORCE_COLOR);
  const wanted = choice ?? (!NO_COLOR && (isForced || (TERM !== 'dumb' && (await isTerminal(STDOUT)))));
  return wanted ? new (await import('chalk')).Chalk({ level: 1 }) : PLAIN;
}

const QUIET_MS = 1_000;
const REDRAW_MS = 100;

/** One line on the terminal, once a run has lasted a second. The next output wipes it. */
export async function progressLine(): Promise<((doing: string, count?: number) => void) | undefined> {
  if (process.env.TERM === 'dumb' || !(await isTerminal(STDERR))) return undefined;
  let next = Date.now() + QUIET_MS;
  return (doing, count) => {
    if (Date.now() < next) return;
    next = Date.now() + REDRAW_MS;
    write(STDERR, `vhost-lint: ${doing}${count === undefined ? '' : ` ${withCommas(count)}`}...`);
    progressShown = true;
  };
}
