import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { VhostLintError } from '../errors';

export interface Saving {
  /** With links followed. */
  readonly path: string;
  readonly label: string;
  readonly content: Buffer;
  /** What the file must still hold. */
  readonly expected?: Buffer | undefined;
}

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? String(error);

function writeAt(descriptor: number, bytes: Buffer, position: number): void {
  for (let done = 0; done < bytes.length; )
    done += fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
}

/** The whole file or none. */
function create(path: string, content: Buffer, mode: number): void {
  const descriptor = fs.openSync(path, 'wx', mode);
  try {
    writeAt(descriptor, content, 0);
    fs.fsyncSync(descriptor);
  } catch (error) {
    fs.rmSync(path);
    throw error;
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Between any two steps the file holds its old text or its new, with at most some blank lines after it. */
function overwrite(descriptor: number, content: Buffer): void {
  const { size } = fs.fstatSync(descriptor);
  const padding = Buffer.alloc(Math.abs(content.length - size), '\n');
  // Room is claimed first, so that a full disk stops the write before it has changed a byte.
  if (content.length > size) writeAt(descriptor, padding, size);
  writeAt(descriptor, content.length < size ? Buffer.concat([content, padding]) : content, 0);
  fs.ftruncateSync(descriptor, content.length);
  fs.fsyncSync(descriptor);
}

/** Returns its path: beside the file, under a name that no wildcard takes, unless that folder is closed to us. */
function keepCopy({ path, label }: Saving, old: Buffer): string {
  const name = `.${basename(path).slice(0, 60)}.before-vhost-lint`;
  const beside = join(dirname(path), name);
  try {
    create(beside, old, 0o600);
    return beside;
  } catch (error) {
    if (codeOf(error) === 'EEXIST')
      throw new VhostLintError(
        `cannot write ${label}: an interrupted run left its earlier text in ${name} beside it; compare the two, and delete that copy`,
      );
    if (!['EACCES', 'EPERM', 'EROFS'].includes(codeOf(error))) throw error;
  }
  const elsewhere = join(tmpdir(), `${name}-${process.pid}-${Date.now()}`);
  create(elsewhere, old, 0o600);
  return elsewhere;
}

function replace(descriptor: number, saving: Saving): void {
  const { label, content, expected } = saving;
  if (!fs.fstatSync(descriptor).isFile()) throw new VhostLintError(`cannot write ${label}: it is not a plain file`);
  const old = fs.readFileSync(descriptor);
  // As when it was just saved under another of its hard links.
  if (old.equals(content)) return;
  if (expected && !old.equals(expected))
    throw new VhostLintError(`cannot write ${label}: it changed while it was being checked; run this again`);
  const copy = keepCopy(saving, old);
  try {
    overwrite(descriptor, content);
  } catch (error) {
    try {
      overwrite(descriptor, old);
    } catch {
      throw new VhostLintError(`cannot write ${label} (${codeOf(error)}); its earlier text is in ${copy}`);
    }
    fs.rmSync(copy);
    throw error;
  }
  fs.rmSync(copy);
}

/**
 * Writes into the file itself, with a copy of it on disk meanwhile. Renaming a new file over it would lose its owner,
 * hard links, ACL and extended attributes, and Node can neither read nor set the last two.
 */
export function saveFile(saving: Saving): void {
  const { path, label, content, expected } = saving;
  let descriptor: number | undefined;
  try {
    if (expected || fs.existsSync(path)) {
      descriptor = fs.openSync(path, 'r+');
      replace(descriptor, saving);
    } else {
      create(path, content, 0o666);
    }
  } catch (error) {
    if (error instanceof VhostLintError) throw error;
    throw new VhostLintError(`cannot write ${label} (${codeOf(error)}); it is unchanged`);
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
