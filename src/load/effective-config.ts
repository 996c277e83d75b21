import type { Directive, Section, Word } from '../../grammar/config/ast';
import type { DirectiveFacts } from '../apache/directives';
import type { Version } from '../apache/versions';
import type { FileSpan, SourceFile, Span } from '../source/source';
import type { SourceStore } from '../source/source-store';
import type { ModuleSet } from './module-set';
import type { SwitchedOff } from './switched-off';

/** What the conditions around a line come to. */
export interface Guard {
  readonly conditional: boolean;
  /** Modules and the like that were only assumed to be there. */
  readonly assumes: readonly string[];
  /** Written so that the file suits several versions. */
  readonly versioned: boolean;
}

/** One line that Apache reads, with variables and macro parameters filled in. */
export interface Node extends Span {
  readonly syntax: Directive | Section;
  /** The lower-cased name. A section's starts with `<`. */
  readonly key: string;
  readonly args: readonly Word[];
  readonly facts: DirectiveFacts | undefined;
  /** The section it takes effect in. Conditions, includes and macros leave no level of their own. */
  readonly parent: Node | undefined;
  readonly children: readonly Node[];
  readonly guard: Guard;
  /** Its place in the order of reading. */
  readonly order: number;
  /** It holds a variable or a template's placeholder whose value is not known. */
  readonly unresolved: boolean;
}

export type Severity = 'error' | 'warning' | 'info';

/** Something that went wrong in reading. Its kind is the id of the rule that reports it. */
export interface Problem {
  readonly kind:
    | 'syntax-error'
    | 'invalid-arguments'
    | 'ignored-text'
    | 'missing-include'
    | 'unread-include'
    | 'undefined-variable';
  readonly at: Span;
  /** Other lines that it is said of. */
  readonly alsoAt?: readonly Span[];
  readonly message: string;
  readonly severity?: Severity | undefined;
}

/** A file in an included folder that the pattern does not take. */
export interface PassedOver {
  readonly include: Node;
  readonly path: string;
}

/** The configuration in effect. */
export interface Config {
  readonly entry: SourceFile;
  readonly version: Version;
  readonly role: 'whole' | 'fragment' | 'htaccess';
  /** The tree holds all the server's files, so what is missing here is missing there. */
  readonly isComplete: boolean;
  /** All of the main server's text was read. Only then may a conclusion rest on a line that it lacks. */
  readonly isAllRead: boolean;
  readonly top: readonly Node[];

  /** The lines with this key, in order. */
  all(key: string): readonly Node[];
  /** Key by key. */
  allOf(keys: readonly string[]): readonly Node[];
  readonly keys: readonly string[];
  /** The few lines that are not plain. No others can have an inline comment or an unclosed quote. */
  readonly irregular: readonly Node[];
  readonly files: readonly SourceFile[];
  /** How many of them `leftOutOf` had taken as empty. */
  readonly leftOut: number;
  readonly problems: readonly Problem[];
  /** Set when a limit stopped the reading. Nothing else here can then be relied on. */
  readonly refusal: { readonly at: Span; readonly message: string } | undefined;
  /** Sections with text in them that could not be read, and may hold anything. Undefined is the top level. */
  readonly incomplete: ReadonlySet<Node | undefined>;
  /** Those of them that lack nothing but TLS settings, such as certbot's. */
  readonly lacksOnlyTls: ReadonlySet<Node | undefined>;
  /** False branches, and sections of other people's modules. */
  readonly skipped: readonly FileSpan[];
  readonly switchedOff: SwitchedOff;
  readonly passedOver: readonly PassedOver[];
  /** What each `Include` and `Use` stands for. */
  readonly targets: ReadonlyMap<Node, readonly Span[]>;
  /** How many included files held nothing but the path of another. */
  readonly linksSavedAsText: number;
  readonly modules: ModuleSet;
  /** The absolute path that the server would make of this one. */
  serverPath(written: string): string;
  /** Where a file that the server serves is on this machine, if the path map or a complete tree tells. */
  servedPath(serverPath: string): string | undefined;
  /** Where a file that the configuration names would be in this tree. Undefined if it is known not to be here. */
  locate(written: string): string | undefined;
  /** Both absolute; the longest of the server's folders first. */
  readonly pathMap: readonly (readonly [serverFolder: string, localFolder: string])[];
  readonly store: SourceStore;
}

export interface LoadOptions {
  readonly version: Version;
  readonly defines: readonly string[];
  readonly serverRoot: string | undefined;
  readonly env: ReadonlyMap<string, string>;
  /** `env` is the whole of the environment, as a file has it. */
  readonly hasEnvFile: boolean;
  readonly modules: readonly string[];
  readonly pathMap: readonly (readonly [from: string, to: string])[];
  readonly as: 'whole' | 'fragment' | undefined;
  /** Undefined leaves it to where the tree is. */
  readonly complete: boolean | undefined;
  /** For `<IfVersion ~ …>`. Undefined if it is not known whether the pattern matches. */
  readonly matches: (pattern: string, subject: string) => boolean | undefined;
  /** Of the files that an `Include` names, those to take as empty. */
  readonly leftOutOf?: ((paths: readonly string[], store: SourceStore) => ReadonlySet<string>) | undefined;
}
