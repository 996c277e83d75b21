import { closeSync, openSync, readSync } from 'node:fs';
import { VhostLintError } from '../errors';
import type { Workspace } from '../project/workspace';
import { withCommas } from '../text';
import { codeOf } from './terminal';

const STDIN = 0;
const CHUNK = 65_536;
const LONGEST_LINE = 1_000_000;

/** 0 at the end. */
function readChunk(descriptor: number, chunk: Buffer, name: string): number {
  for (;;) {
    try {
      return readSync(descriptor, chunk);
    } catch (error) {
      if (codeOf(error) === 'EOF') return 0;
      if (codeOf(error) !== 'EAGAIN') throw new VhostLintError(`cannot read ${name} (${codeOf(error)})`);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

function openFile(workspace: Workspace, file: string): number {
  const path = workspace.resolve(file);
  // The workspace keeps to --confine, and has the words for what cannot be read.
  if (!['file', 'special'].includes(workspace.files.kind(path))) workspace.readText(path);
  try {
    return openSync(path, 'r');
  } catch (error) {
    throw new VhostLintError(`cannot read ${file} (${codeOf(error)})`);
  }
}

function decoderFor(start: Buffer, name: string): InstanceType<typeof TextDecoder> {
  const mark = start.toString('hex', 0, 2);
  if (mark === '1f8b') throw new VhostLintError(`${name} is compressed; pipe it through "gzip -dc" to "--requests -"`);
  return new TextDecoder(mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8');
}

/** The lines of a file of any size, or of standard input for `-`. `beforeWaiting` is called before each read. */
export function* readLines(workspace: Workspace, file: string, beforeWaiting?: () => void): Generator<string> {
  const name = file === '-' ? 'standard input' : file;
  const descriptor = file === '-' ? STDIN : openFile(workspace, file);
  try {
    const chunk = Buffer.allocUnsafe(CHUNK);
    let length = readChunk(descriptor, chunk, name);
    const decoder = decoderFor(chunk.subarray(0, length), name);
    let rest = '';
    for (; length > 0; length = readChunk(descriptor, chunk, name)) {
      const lines = (rest + decoder.decode(chunk.subarray(0, length), { stream: true })).split('\n');
      rest = lines.pop() as string;
      yield* lines;
      if (rest.length > LONGEST_LINE)
        throw new VhostLintError(
          `${name} has a line of over ${withCommas(LONGEST_LINE)} characters; put one request on each line`,
        );
      beforeWaiting?.();
    }
    yield rest + decoder.decode();
  } finally {
    if (descriptor !== STDIN) closeSync(descriptor);
  }
}
