import type { SyntaxTree } from '../../grammar/config/ast';
import { ParseLimitError } from '../../grammar/config/limits';
import { parse, parseEach } from '../../grammar/config/parse';
import { getOrAdd } from '../collections';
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

/** A file that is ready to be parsed. */
interface Unparsed {
  readonly path: string;
  readonly text: string;
  readonly asSaved: string;
  readonly faults: SourceFile['faults'];
  readonly hasPlaceholders: boolean;
}

/** A file that is not Apache's is finished already. */
function unparsedOf(path: string, bytes: Buffer): Unparsed | SourceFile {
  const ascii = bytes.toString('latin1');
  // One look tells that most files need neither decoding nor repair.
  const isOrdinary = /^[\t\n -:<-z|}~]*$/.test(ascii) && !/<[%?]|\[%/.test(ascii);
  const decoded: Decoded = isOrdinary ? { text: ascii, encoding: 'ascii' } : decode(bytes);
  const foreign = isOrdinary ? undefined : foreignContent(decoded.text);
  if (foreign) return new SourceFile(path, decoded.text, NOTHING, decoded.text, [], foreign);
  const { text: repaired, faults } = isOrdinary ? { text: ascii, faults: NO_FAULTS } : repair(decoded);
  const masked = maskPlaceholders(repaired);
  return { path, text: masked ?? repaired, asSaved: decoded.text, faults, hasPlaceholders: masked !== undefined };
}

function withTree({ path, text, asSaved, faults, hasPlaceholders }: Unparsed, tree: SyntaxTree): SourceFile {
  const settings = path.endsWith('.htaccess') ? undefined : otherProgramsSettings(text, tree);
  if (settings) return new SourceFile(path, asSaved, NOTHING, asSaved, [], settings);
  return new SourceFile(path, text, tree, asSaved, faults, undefined, hasPlaceholders);
}

/** `trees` has those of texts that were parsed before. */
function sourceFileOf(path: string, bytes: Buffer, trees: Map<string, SyntaxTree> | undefined): SourceFile {
  const file = unparsedOf(path, bytes);
  if (file instanceof SourceFile) return file;
  const { text } = file;
  try {
    const tree = trees?.get(text) ?? parse(text, LIMITS);
    trees?.set(text, tree);
    return withTree(file, tree);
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
  /** By text, as many folders have copies of one file. */
  private readonly htaccessTrees = new Map<string, SyntaxTree>();
  /** Finding that a file is past a limit can take seconds. */
  private readonly refusals = new Map<string, LimitError>();

  constructor(
    readonly files: FileSystem,
    /** May come from an earlier store, less the files that have changed. */
    readonly parsed: Map<string, SourceFile> = new Map(),
    readonly onProgress?: (doing: string, count?: number) => void,
    /** Likewise for those that were only peeked at. */
    private readonly peeked: Map<string, Buffer> = new Map(),
  ) {}

  /** Throws FileError and LimitError. */
  get(path: string): SourceFile {
    const known = this.parsed.get(path) ?? this.refusals.get(path);
    if (known instanceof LimitError) throw known;
    if (known) return known;
    this.onProgress?.('reading file', this.parsed.size + 1);
    try {
      const file = sourceFileOf(path, this.read(path), path.endsWith('.htaccess') ? this.htaccessTrees : undefined);
      this.parsed.set(path, file);
      return file;
    } catch (error) {
      if (error instanceof LimitError) this.refusals.set(path, error);
      throw error;
    }
  }

  /** The bytes of a file that may never need parsing. Throws FileError. */
  peek(path: string): Buffer {
    this.onProgress?.('looking at files');
    return getOrAdd(this.peeked, path, () => this.files.read(path));
  }

  private read(path: string): Buffer {
    return this.peeked.get(path) ?? this.files.read(path);
  }

  /** Reading a run of files and then parsing them is quicker than taking turns. What fails is left for `get` to tell. */
  prepare(paths: readonly string[]): void {
    this.onProgress?.('reading file', this.parsed.size + paths.length);
    const read: (Unparsed | SourceFile)[] = [];
    try {
      let size = 0;
      for (const path of paths.filter((each) => !this.parsed.has(each))) {
        const bytes = this.read(path);
        size += bytes.length;
        if (size > MOST_READ_AHEAD) break;
        read.push(unparsedOf(path, bytes));
      }
      const files = read.filter((file): file is Unparsed => !(file instanceof SourceFile));
      const trees = parseEach(
        files.map(({ text }) => text),
        LIMITS,
      );
      files.forEach((file, index) => {
        this.parsed.set(file.path, withTree(file, trees[index] as SyntaxTree));
      });
    } catch (error) {
      if (!(error instanceof FileError || error instanceof ParseLimitError)) throw error;
    }
  }
}
