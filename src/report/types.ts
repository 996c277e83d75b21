// The shapes of `--format json`, which the library returns too. Paths are relative to the working folder; lines and
// columns count from 1, and `endColumn` is one past the end.

import type { ResponseDiff } from './diff/types';

export type Severity = 'error' | 'warning' | 'info';
export type ApacheSeries = '1.3' | '2.2' | '2.4';

/** How a request is sent. */
export interface Sender {
  /** The address that it comes from. 198.51.100.7 by default. */
  readonly client?: string | undefined;
  /** GET by default. */
  readonly method?: string | undefined;
  /** Beside `Host`. */
  readonly headers?: Readonly<Record<string, string>> | undefined;
  /** The name in the TLS handshake: by default the host, and null for none. */
  readonly sni?: string | null | undefined;
}

export interface Request extends Sender {
  /** The address that the client connects to. */
  readonly ip: string;
  readonly port: number;
  /** Null for HTTP/1.0 with no Host header. */
  readonly host: string | null;
  /** A path, or an absolute URI. */
  readonly target: string;
  /** What the client speaks. By default, whatever the port does. */
  readonly scheme?: 'http' | 'https' | undefined;
}

export interface Place {
  readonly file: string;
  readonly line: number;
}

/** Who gets a request. Only a vhost has a place. */
export interface Outcome extends Partial<Place> {
  readonly outcome: 'vhost' | 'main' | 'refused';
}

export interface Answer extends Outcome {
  readonly name: string | null;
  /** The target is an absolute URI that does not name the server. */
  readonly proxy: boolean;
  readonly steps: readonly string[];
}

export interface Finding extends Place {
  readonly rule: string;
  readonly severity: Severity;
  readonly message: string;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly related: readonly (Place & { readonly column: number; readonly message: string })[];
  /** A request that shows it, and who answers that. */
  readonly witness?: Request;
  readonly winner?: Outcome;
  readonly fixable: boolean;
}

export interface Summary {
  /** That of the first configuration. Null when every file was ignored. */
  readonly apache: ApacheSeries | null;
  readonly files: number;
  readonly vhosts: number;
  readonly errors: number;
  readonly warnings: number;
  readonly infos: number;
  /** False conditions and other people's sections, whose text was not checked. */
  readonly skippedSections: number;
  readonly suppressed: number;
  readonly baselined: number;
  readonly ignoredFiles: number;
  /** Files and folders under a given folder that were not checked. `--list-files` says why. */
  readonly passedOver: number;
  readonly configurations: readonly {
    readonly entry: string;
    readonly apache: ApacheSeries;
    readonly apacheFrom: 'given' | 'evidence' | 'guess' | 'default';
    readonly as: 'whole' | 'fragment' | 'htaccess';
  }[];
}

export interface LintResult {
  readonly findings: readonly Finding[];
  readonly summary: Summary;
}

export interface Setting extends Partial<Place> {
  readonly value: string;
  readonly from: 'own' | 'main' | 'default';
}

export interface MappedServer {
  /** Null when only the machine could know it. */
  readonly name: string | null;
  readonly port: number;
  readonly reachable: boolean;
  readonly settings: Readonly<Record<string, Setting>>;
  /** Its `<Directory>` sections, the main server's first. */
  readonly directories: readonly (Place & { readonly path: string; readonly from: 'own' | 'main' })[];
}

export interface MappedVhost extends MappedServer, Place {
  /** `*` is any address or any port. An unset variable stays as written. */
  readonly addresses: readonly { readonly ip: string; readonly port: number | string }[];
  readonly aliases: readonly string[];
  readonly path: string | null;
}

export interface RoutingMap {
  readonly apache: ApacheSeries;
  readonly listeners: readonly (Partial<Place> & { readonly ip: string; readonly port: number })[];
  readonly main: MappedServer;
  /** In the order they are read. */
  readonly vhosts: readonly MappedVhost[];
}

export interface Change {
  /** See docs/diff.md. */
  readonly kind: 'taken' | 'dropped' | 'default' | 'closed' | 'opened' | 'named' | 'added' | 'removed';
  /** The class of requests, such as `shop.example.com on *:443`. */
  readonly description: string;
  /** One of the class. */
  readonly request: Request;
  readonly before: Answer;
  readonly after: Answer;
}

/** It has the keys of `ResponseDiff` where responses were compared. */
export interface DiffResult extends Partial<ResponseDiff> {
  readonly changes: readonly Change[];
  /** Classes whose wildcards were too tangled to compare. */
  readonly undecided: readonly string[];
}

export interface RuleInfo {
  readonly id: string;
  /** The default. Some findings of a rule are milder or graver, as `details` says. */
  readonly severity: Severity;
  readonly summary: string;
  readonly details: string;
  readonly fixable: boolean;
  readonly wrong: string;
  readonly right: string;
}
