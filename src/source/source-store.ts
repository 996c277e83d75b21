import type { SyntaxTree } from '../../grammar/config/ast';
import { ParseLimitError } from '../../grammar/config/limits';
import { parse } from '../../grammar/config/parse';
import { FileError, type FileSystem } from '../files/file-system';
import { LIMITS } from '../limits';
import { LimitError } from './budget';
import { type Decoded, decode } from './decode';
import { foreignContent, otherProgramsSettings } from './foreign';
import { maskPlaceholders } from './placeholders';
import { repair } from './repair';
import { SourceFile } from './source';

export const NOTHING: SyntaxTree = { statements: [], comments: [] };

const MOST_READ_AHEAD = 2 ** 20;
const NO_FAULTS: SourceFile['faults'] = [];

function sourceFileOf(path: string, bytes: Buffer): SourceFile {
  const ascii = bytes.toString('latin1');
  // One look tells that most files need neither decoding nor repair.
  const isOrdinary = /^[\t\n -:<-z|}~]*$/.test(ascii) && !/<[%?]|\[%/.test(ascii);
  const decoded: Decoded = isOrdinary ? { text: ascii, encoding: 'ascii' } : decode(bytes);
  const foreign = isOrdinary ? undefined : foreignContent(decoded.text);
  if (foreign) return new SourceFile(path, decoded.text, NOTHING, decoded.text, [], foreign);
  const { text: repaired, faults } = isOrdinary ? { text: ascii, faults: NO_FAULTS } : repair(decoded);
  const masked = maskPlaceholders(repaired);
  const text = masked ?? repaired;
  try {
    const tree = parse(text, LIMITS);
    const settings = path.endsWith('.htaccess') ? undefined : otherProgramsSettings(text, tree);
    if (settings) return new SourceFile(path, decoded.text, NOTHING, decoded.text, [], settings);
    return new SourceFile(path, text, tree, decoded.text, faults, undefined, masked !== undefined);
  } catch (error) {
    if (!(error instanceof ParseLimitError)) throw error;
    throw new LimitError(error.limit, {
      source: new SourceFile(path, text, NOTHING),
      start: error.offset,
      end: error.offset,
    });
  }
}

/** Parses each file once, however often it is included and however often the configuration is loaded. */
export class SourceStore {
  constructor(
    readonly files: FileSystem,
    /** May come from an earlier store, less the files that have changed. */
    readonly parsed: Map<string, SourceFile> = new Map(),
    readonly onProgress?: (doing: string, count?: number) => void,
  ) {}

  /** Throws FileError and LimitError. */
  get(path: string): SourceFile {
    let file = this.parsed.get(path);
    if (!file) {
      this.onProgress?.('reading file', this.parsed.size + 1);
      file = sourceFileOf(path, this.files.read(path));
      this.parsed.set(path, file);
    }
    return file;
  }

  /** Reading a run of files and then parsing them is quicker than taking turns. What fails is left for `get` to tell. */
  prepare(paths: readonly string[]): void {
    this.onProgress?.('reading file', this.parsed.size + paths.length);
    const read: [string, Buffer][] = [];
    try {
      let size = 0;
      for (const path of paths.filter((each) => !this.parsed.has(each))) {
        const bytes = this.files.read(path);
        size += bytes.length;
        if (size > MOST_READ_AHEAD) break;
        read.push([path, bytes]);
      }
      for (const [path, bytes] of read) this.parsed.set(path, sourceFileOf(path, bytes));
    } catch (error) {
      if (!(error instanceof FileError || error instanceof LimitError)) throw error;
    }
  }
}
