import { REDIRECT_KEYS, rewriteFlags, splitRedirect, splitRewriteArguments } from '../apache/redirect-syntax';
import { RegexRunner } from '../apache/regex';
import { getOrAdd } from '../collections';
import type { Node } from '../load/effective-config';
import { firstValue, isOn, rawArguments } from '../load/node-queries';
import type { Model } from '../model/model';
import type { Server } from '../model/servers';
import { effectiveLine } from '../model/settings';
import { PrefixIndex } from '../routing/prefix-index';
import { hostHeader, parseUri, type Uri } from '../routing/request';

export interface Redirection {
  readonly line: Node;
  /** A URL, or a path on the same server. */
  readonly location: string;
}

/** `pass`: this module leaves the request to the next. `stop`: no redirect, or none that is sure. */
type Outcome = Redirection | 'pass' | 'stop';

interface RewriteRule {
  readonly line: Node;
  readonly pattern: string;
  readonly substitution: string;
  readonly flags: ReadonlyMap<string, string>;
  readonly conditional: boolean;
}

/** The lines of one server that may send a request elsewhere. */
export class ServerRedirects {
  /** Those that may redirect, in order. */
  readonly lines: Node[] = [];
  readonly prefixes = new PrefixIndex<Node>();
  readonly patterns: Node[] = [];
  readonly rewrites: RewriteRule[] = [];
  readonly proxies: Node[] = [];

  constructor({ lines }: Server) {
    let conditional = false;
    for (const line of lines) {
      const { key } = line;
      if (key === 'rewritecond') {
        conditional = true;
      } else if (key === 'rewriterule') {
        const [pattern = '', substitution = '', flags] = splitRewriteArguments(rawArguments(line));
        this.rewrites.push({ line, pattern, substitution, flags: rewriteFlags(flags), conditional });
        if (!conditional) this.lines.push(line);
        conditional = false;
      } else if (key === 'proxypass' || key === 'proxypassmatch') {
        this.proxies.push(line);
      } else if (REDIRECT_KEYS.includes(key)) {
        this.lines.push(line);
        if (key === 'redirectmatch') this.patterns.push(line);
        else this.prefixes.add(splitRedirect(line.args).source?.value ?? '\0', line);
      } else if (key === '<location') {
        for (const inner of line.children) if (inner.key === 'proxypass') this.proxies.push(inner);
      }
    }
  }
}

const mayRedirect = ({ key }: Node): boolean => key === 'rewriterule' || key.startsWith('redirect');

const withGroups = (text: string, groups: readonly (string | undefined)[]): string =>
  text.slice(0, 2_000).replace(/\$(\d)/g, (_, index: string) => groups[Number(index)] ?? '');

/** What a server does with a request, where that is a redirect and depends on nothing but the URL. */
export class Redirects {
  /** A measure of the time spent so far. */
  work = 0;
  /** Lines whose regular expressions backtracked for too long. */
  readonly abandoned = new Set<Node>();
  private readonly regexes = new RegexRunner();
  private readonly byServer = new Map<Server, ServerRedirects>();

  constructor(private readonly model: Model) {}

  of(server: Server): ServerRedirects {
    return getOrAdd(this.byServer, server, () => new ServerRedirects(server));
  }

  /** mod_rewrite has the first say, then mod_proxy, then mod_alias. Only the last two inherit from the main server. */
  at(server: Server, uri: Uri): Redirection | undefined {
    this.work++;
    const main = this.of(this.model.main);
    if (main.lines.length === 0 && server.lines.length < 50 && !server.lines.some(mayRedirect)) return undefined;
    const own = this.of(server);
    let outcome =
      own.rewrites.length > 0 && isOn(effectiveLine(this.model, server, 'rewriteengine'))
        ? this.rewrite(own, uri)
        : 'pass';
    if (outcome === 'pass' && (this.isProxied(main, uri.path) || this.isProxied(own, uri.path))) return undefined;
    if (outcome === 'pass') outcome = this.alias(own, uri.path);
    if (outcome === 'pass' && own !== main) outcome = this.alias(main, uri.path);
    return typeof outcome === 'string' ? undefined : outcome;
  }

  private match(line: Node, pattern: string, path: string, ignoreCase = false): RegExpExecArray | null | undefined {
    const { regexes } = this;
    // A path that has grown this long would fill the memory if it were filled in again.
    if (path.length > 2_000) return undefined;
    const { timeouts } = regexes;
    this.work += regexes.costOf(pattern, path);
    const match = line.unresolved ? undefined : regexes.match(pattern, path, ignoreCase);
    if (regexes.timeouts > timeouts) this.abandoned.add(line);
    return match;
  }

  private isProxied({ proxies }: ServerRedirects, path: string): boolean {
    this.work += proxies.length;
    const line = proxies.find((each) => {
      const source = firstValue(each.parent?.key === '<location' ? each.parent : each) ?? '';
      return each.key === 'proxypassmatch' ? this.match(each, source, path) !== null : path.startsWith(source);
    });
    return line !== undefined && line.args.at(-1)?.value !== '!';
  }

  private alias({ prefixes, patterns }: ServerRedirects, path: string): Outcome {
    const byPrefix = prefixes.first(path);
    for (const line of patterns) {
      if (byPrefix && byPrefix.order < line.order) break;
      const { source, target, sendsElsewhere } = splitRedirect(line.args);
      const groups = this.match(line, source?.value ?? '', path);
      if (groups === null) continue;
      return groups && target && sendsElsewhere ? { line, location: withGroups(target.value, groups) } : 'stop';
    }
    if (!byPrefix) return 'pass';
    const { source, target, sendsElsewhere } = splitRedirect(byPrefix.args);
    if (!source || !target || !sendsElsewhere || byPrefix.unresolved) return 'stop';
    return { line: byPrefix, location: target.value + path.slice(source.value.length) };
  }

  private rewrite({ rewrites }: ServerRedirects, uri: Uri): Outcome {
    for (const rule of rewrites) {
      const { line, pattern, substitution, flags, conditional } = rule;
      const has = (...names: string[]): boolean => names.some((name) => flags.has(name));
      const negated = pattern[0] === '!';
      const groups = this.match(line, pattern.slice(negated ? 1 : 0), uri.path, has('nc', 'nocase'));
      if (groups === undefined || has('c', 'chain')) return 'stop';
      if ((groups === null) !== negated) continue;
      const isLast = has('l', 'last', 'end');
      const status = flags.get('r') ?? flags.get('redirect');
      if (
        has('f', 'forbidden', 'g', 'gone', 'p', 'proxy', 's', 'skip', 'n', 'next', 'pt', 'passthrough') ||
        /^[1245]/.test(status ?? '')
      )
        return 'stop';
      if (substitution === '-' && !isLast) continue;
      if (conditional) return 'stop';
      if (substitution === '-') return 'pass';
      const location = withGroups(substitution, groups ?? [])
        .replace(
          /%\{(?:HTTP_HOST|SERVER_NAME)\}/g,
          () => hostHeader(uri.host) + (uri.port === 80 || uri.port === 443 ? '' : `:${uri.port}`),
        )
        .replace(/%\{REQUEST_URI\}/g, () => uri.path);
      const target = parseUri(location);
      // Without R, a URL of this very server is served from within.
      const isExternal =
        status !== undefined || (target !== undefined && (target.scheme !== uri.scheme || target.host !== uri.host));
      return isExternal && !/[%$]\{|%\d(?![\da-f])/i.test(location) && (isLast || rule === rewrites.at(-1))
        ? { line, location }
        : 'stop';
    }
    return 'pass';
  }
}
