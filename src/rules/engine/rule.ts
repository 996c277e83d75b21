import type { Range } from '../../../grammar/config/ast';
import type { Reachability } from '../../analysis/reachability';
import type { Series } from '../../apache/versions';
import type { Config, Node, Problem, Severity } from '../../load/effective-config';
import type { Hosts } from '../../model/hosts';
import type { Model } from '../../model/model';
import type { Server } from '../../model/servers';
import type { Response } from '../../response/response';
import type { Request } from '../../routing/request';
import type { Router } from '../../routing/router';
import type { UrlOptions } from '../../routing/url-requests';
import type { FileSpan, Span } from '../../source/source';

export interface Edit extends Range {
  readonly text: string;
}

export interface PinnedSite {
  /** As written: a ServerName, a file, or `main`. */
  readonly name: string;
  /** `name` read as a path. */
  readonly file: string;
  readonly line: number | undefined;
}

export type PinnedResponse = Pick<Response, 'status' | 'location' | 'file' | 'proxy'>;

export interface PinnedRoute {
  readonly url: string;
  readonly sent: UrlOptions;
  readonly site: PinnedSite | undefined;
  readonly response: PinnedResponse | undefined;
  /** That of the settings file. */
  readonly folder: string;
  /** The settings list whole configurations, so no `.htaccess` file stands for the site. */
  readonly hasEntries: boolean;
  /** Only this configuration is held to it. */
  readonly entry: string | undefined;
}

export type Level = Severity | 'off';

export interface RuleOptions {
  readonly levels: ReadonlyMap<string, Level>;
  /** The lower-cased names of directives that some other module defines. */
  readonly directives: ReadonlySet<string>;
  readonly routes: readonly PinnedRoute[];
  readonly checkPaths: boolean;
}

/** What a rule says. A server stands for the line that brought it into being. */
export interface Report {
  readonly at: Node | Span | Server;
  /** Narrows `at` to some of its line. */
  readonly part?: Range | undefined;
  readonly message: string;
  readonly severity?: Severity | undefined;
  readonly related?: readonly { readonly at: Span | Server; readonly message: string }[];
  /** Other lines that it is said of. A comment at any of them suppresses it. */
  readonly alsoAt?: readonly Span[];
  /** The line it clashes with. The report is dropped if the two may never be in effect together. */
  readonly rival?: Node | undefined;
  readonly witness?: Request | undefined;
  /** In the text that `at` is in. */
  readonly fix?: readonly Edit[] | undefined;
}

export interface Finding {
  readonly rule: string;
  readonly severity: Severity;
  readonly message: string;
  readonly place: FileSpan;
  /** With `place`, for text from a macro, both the macro's line and the `Use`. A comment at either suppresses it. */
  readonly places: readonly FileSpan[];
  readonly related: readonly { readonly place: FileSpan; readonly message: string }[];
  readonly witness: Request | undefined;
  /** Who answers the witness. No place is the main server. */
  readonly winner: { readonly place: FileSpan | undefined } | undefined;
  /** In the file of `place`. */
  readonly fix: readonly Edit[] | undefined;
  readonly server: Server | undefined;
  /** The entry file of the configuration that it was found in. */
  readonly entry: string;
}

export interface RuleContext {
  readonly config: Config;
  readonly model: Model;
  readonly router: Router;
  readonly reachability: Reachability;
  readonly hosts: Hosts;
  readonly options: RuleOptions;
  /** What the rules before this one found, suppressed or not. */
  readonly findings: readonly Finding[];
  readonly rules: readonly Rule[];
  /** `file:line`, for a message. */
  place(of: Span | Server): string;
}

export interface Rule {
  readonly id: string;
  readonly severity: Severity;
  /** One line, without a full stop. */
  readonly summary: string;
  /** Why it matters, and when the rule keeps quiet. */
  readonly details: string;
  readonly wrong: string;
  readonly right: string;
  /** What the examples need beside them. They are linted as `httpd.conf`. */
  readonly given?: {
    readonly apache?: Series;
    readonly checkPaths?: true;
    readonly files?: Readonly<Record<string, string>>;
  };
  readonly fixable?: true;
  /** Its warnings say why the vhost they are in cannot be reached. */
  readonly explainsUnreachable?: true;
  /** It means that the check was not completed: exit status 2, and no way to silence it. */
  readonly fatal?: true;
  check(context: RuleContext): Iterable<Report>;
}

export interface RuleGroup {
  readonly title: string;
  readonly rules: readonly Rule[];
}

export const defineRule = (rule: Rule): Rule => rule;

/** For rules whose work is done while the files are read. */
export const problemsOf = ({ problems }: Config, kind: Problem['kind']): Report[] =>
  problems.filter((problem) => problem.kind === kind);
