import type { Node } from '../load/effective-config';
import type { Exchange, Trace } from './exchange';
import type { Act } from './response';
import type { Scope } from './scope';
import type { Site } from './site';

export type PathKind = 'file' | 'folder' | 'missing';

/** What a hook returns: a status that ends the request, `DONE` to end the phase, or undefined to leave it to the next. */
export type Verdict = number | undefined;

export const DONE = 0;

/** One trip through the phases: the request itself, an internal redirect, or a subrequest. Its strings are bytes. */
export class Pass {
  /** The URL's path, decoded once that phase has run. */
  uri: string;
  query: string | undefined;
  /** A path on disk, and in turn whatever mod_rewrite makes of it. */
  filename: string | undefined = undefined;
  pathInfo = '';
  kind: PathKind = 'missing';
  scope: Scope;
  /** By lower-cased name. Undefined is a value that is not known. */
  env = new Map<string, string | undefined>();
  /** What a `[R]` has set, which stays even if a later rule makes the URL local again. */
  status = 200;
  location: string | undefined = undefined;
  handler: string | undefined = undefined;
  handlerLine: Node | undefined = undefined;
  pathInfoLine: Node | undefined = undefined;
  /** A content type stands in for a handler where there is none. */
  type: string | undefined = undefined;
  isScriptAliased = false;
  proxy: 'reverse' | 'forward' | undefined = undefined;
  /** The proxied URL is sent as it is, query included. */
  isProxyRaw = false;
  /** Where a per-folder rule has sent it. */
  redirectTo: string | undefined = undefined;
  /** It came as far as access control. */
  isChecked = false;
  /** An `[END]` has stopped mod_rewrite. */
  isEnded = false;
  /** From `[H]` and `[T]`. */
  forced: { handler?: string; type?: string; line: Node } | undefined = undefined;
  documentRoot: string;
  /** The URL prefix and folder of the `Alias` that mapped it. */
  context: { readonly prefix: string; readonly root: string } | undefined = undefined;
  method: string;

  constructor(
    readonly exchange: Exchange,
    readonly site: Site,
    /** Path and query, not decoded. */
    readonly target: string,
    /** The pass that was internally redirected here. */
    readonly previous?: Pass,
    /** The pass that this is a subrequest of. */
    readonly main?: Pass,
  ) {
    const hash = target.indexOf('#');
    const written = hash < 0 ? target : target.slice(0, hash);
    // Slashes at the start are merged whatever MergeSlashes says.
    const whole = written[1] === '/' ? written.replace(/^\/+/, '/') : written;
    const mark = whole.indexOf('?');
    this.uri = mark < 0 ? whole : whole.slice(0, mark);
    this.query = mark < 0 ? undefined : whole.slice(mark + 1);
    this.scope = site.defaults;
    this.documentRoot = site.documentRoot;
    this.method = main ? 'GET' : (exchange.request.method ?? 'GET');
  }

  get trace(): Trace | undefined {
    return this.exchange.trace;
  }

  /** As it is now, for the trace to look back on. */
  copy(): Pass {
    return Object.assign(new Pass(this.exchange, this.site, this.target), this, { env: new Map(this.env) });
  }

  act(kind: Act['kind'], line: Node | undefined): void {
    this.exchange.acts.push({ kind, line, pass: this });
    if (line?.unresolved)
      this.exchange.doubt({
        kind: 'variable',
        question: 'the value of a variable',
        remedy: 'give it with --env',
        line,
      });
  }

  /** Whether one more internal redirect or subrequest would pass `LimitInternalRecursion`. */
  get isTooDeep(): boolean {
    let [redirects, subrequests] = [0, 0];
    for (let pass: Pass | undefined = this; pass; pass = pass.previous ?? pass.main) {
      if (pass.previous) redirects++;
      else if (pass.main) subrequests++;
    }
    return redirects >= this.site.mostRedirects || subrequests >= this.site.mostSubrequests;
  }
}
