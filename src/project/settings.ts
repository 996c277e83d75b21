import { dirname, isAbsolute, resolve } from 'node:path';
import ignore from 'ignore';
import { canonicalIp } from '../apache/address-syntax';
import { VhostLintError } from '../errors';
import { relativePath } from '../files/paths';
import { checkedSender } from '../routing/check-request';
import { parseUrl } from '../routing/url-requests';
import type { PinnedRoute, RuleOptions } from '../rules/engine/rule';
import { quote } from '../text';
import { readJson } from './json-schema';
import type { LintOptions } from './options';
import { type RouteJson, type SettingsJson, settingsSchema } from './settings-schema';

export const SETTINGS_NAME = '.vhost-lint.json';

/** What holds for the files under one settings file: its own word, with the caller's options on top. Paths are absolute. */
export interface Settings {
  readonly options: LintOptions;
  readonly entries: readonly string[];
  readonly rules: RuleOptions;
  ignores(path: string): boolean;
}

export interface SettingsFile {
  readonly path: string;
  readonly label: string;
  readonly text: string;
}

function withAbsolutePaths(options: LintOptions, folder: string): LintOptions {
  const at = (path: string | undefined): string | undefined => (path === undefined ? undefined : resolve(folder, path));
  return {
    ...options,
    serverRoot: at(options.serverRoot),
    hosts: at(options.hosts),
    baseline: at(options.baseline),
    envFiles: options.envFiles?.map((path) => resolve(folder, path)),
    pathMap: Object.fromEntries(Object.entries(options.pathMap ?? {}).map(([from, to]) => [from, resolve(folder, to)])),
  };
}

function merge(stored: LintOptions, given: LintOptions): LintOptions {
  return {
    apache: given.apache ?? stored.apache,
    serverRoot: given.serverRoot ?? stored.serverRoot,
    hosts: given.hosts ?? stored.hosts,
    as: given.as ?? stored.as,
    complete: given.complete ?? stored.complete,
    baseline: given.baseline ?? stored.baseline,
    define: [...(stored.define ?? []), ...(given.define ?? [])],
    envFiles: [...(stored.envFiles ?? []), ...(given.envFiles ?? [])],
    modules: [...(stored.modules ?? []), ...(given.modules ?? [])],
    env: { ...stored.env, ...given.env },
    pathMap: { ...stored.pathMap, ...given.pathMap },
  };
}

function pinOf(url: string, value: RouteJson, folder: string): Omit<PinnedRoute, 'hasEntries'> {
  const pin = typeof value === 'string' ? { site: value } : value;
  const { site, ip, entry, host, status, location, file, proxy } = pin;
  parseUrl(url);
  if (ip !== undefined && !canonicalIp(ip)) throw new VhostLintError(`${quote(ip)} is not an IP address`);
  if (status !== undefined && !/^[1-5]\d\d$/.test(String(status)))
    throw new VhostLintError(`${status} is not an HTTP status; write one such as 301`);
  const hasResponse = (status ?? location ?? file ?? proxy) !== undefined;
  if ([location, file, proxy].filter((each) => each !== undefined).length > 1 || (proxy !== undefined && status))
    throw new VhostLintError(
      `no response can meet this pin of ${quote(url)}; give one of "location", "file" and "proxy", and no "status" with "proxy"`,
    );
  const [, path = site, line] = /^(.*):(\d+)$/.exec(site ?? '') ?? [];
  return {
    url,
    sent: { ip: ip && canonicalIp(ip), host, ...checkedSender(pin) },
    site:
      site === undefined
        ? undefined
        : { name: site, file: resolve(folder, path ?? site), line: line ? Number(line) : undefined },
    response: hasResponse ? { status, location, file, proxy } : undefined,
    folder,
    entry: entry && resolve(folder, entry),
  };
}

function routesOf({ routes = {}, entries = [] }: SettingsJson, { path, label, text }: SettingsFile): PinnedRoute[] {
  return Object.entries(routes).flatMap(([url, values]) => {
    try {
      return [values].flat().map((value) => ({ ...pinOf(url, value, dirname(path)), hasEntries: entries.length > 0 }));
    } catch (error) {
      const line = text.slice(0, Math.max(0, text.indexOf(JSON.stringify(url)))).split('\n').length;
      throw new VhostLintError(`${label}:${line}: ${(error as Error).message}`);
    }
  });
}

export function settingsFrom(file: SettingsFile | undefined, given: LintOptions, cwd: string): Settings {
  const json = file ? readJson<SettingsJson>(file.text, settingsSchema(), file.label) : {};
  const folder = file ? dirname(file.path) : cwd;
  const ignored = json.ignore && ignore({ ignorecase: false }).add(json.ignore);
  return {
    options: merge(withAbsolutePaths(json, folder), withAbsolutePaths(given, cwd)),
    entries: (json.entries ?? []).map((entry) => resolve(folder, entry)),
    rules: {
      levels: new Map(Object.entries(json.rules ?? {})),
      directives: new Set(json.directives?.map((name) => name.toLowerCase().replace(/^<|>$/g, ''))),
      routes: file ? routesOf(json, file) : [],
      checkPaths: given.checkPaths ?? json.checkPaths ?? false,
    },
    ignores(path: string): boolean {
      if (!ignored) return false;
      const relative = relativePath(folder, path);
      return !isAbsolute(relative) && !/^\.\.?(?:\/|$)/.test(relative) && ignored.ignores(relative);
    },
  };
}
