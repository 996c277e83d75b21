import { VhostLintError } from './errors';
import { lintPaths } from './lint/lint';
import { openToRoute } from './project/htaccess-owner';
import type { Opened } from './project/open';
import type { LintOptions, ReadOptions } from './project/options';
import { Workspace } from './project/workspace';
import { diffJson } from './report/diff/json';
import type { DiffOptions } from './report/diff/types';
import { lintJson } from './report/lint/json';
import { mapJson } from './report/map/json';
import { tracesOf } from './report/route/follow';
import { routeOf } from './report/route/trace';
import type { Route, TraceOptions, UrlTrace } from './report/route/types';
import { ruleInfo } from './report/rule-pages';
import type { ApacheSeries, DiffResult, LintResult, Request, RoutingMap, RuleInfo } from './report/types';
import { checkedIp, checkedPort, checkedRequest } from './routing/check-request';
import { RULES } from './rules/engine/registry';

export type { DiffOptions, ResponseChange } from './report/diff/types';
export type { Response, Route, TraceOptions, TraceStep, UrlTrace } from './report/route/types';
export type { Answer, Change, DiffResult, Finding, LintResult, Request, RoutingMap, RuleInfo } from './report/types';
export type { LintOptions, ReadOptions };
export { VhostLintError };

/** A persistent connection: its address is looked up once, and the name for each request. */
export interface Connection {
  request(request: Omit<Request, 'ip' | 'port'>): Route;
}

export interface Configuration {
  readonly apache: ApacheSeries;
  map(): RoutingMap;
  route(request: Request): Route;
  /** As `vhost-lint route --format json`: one for each answer that the URL can get, by the address that it goes to. */
  trace(url: string, options?: TraceOptions): UrlTrace[];
  connect(ip: string, port: number): Connection;
}

const openedFor = new WeakMap<Configuration, Opened>();

/** As `vhost-lint --format json`. Throws VhostLintError where the command could not run. */
export function lint(paths: string | readonly string[], options: LintOptions = {}): LintResult {
  return lintJson(lintPaths(new Workspace(options), typeof paths === 'string' ? [paths] : paths));
}

/** Reads one configuration, to ask about its routing. */
export function load(path: string, options: ReadOptions = {}): Configuration {
  const workspace = new Workspace(options);
  const opened = openToRoute(workspace, path);
  const { router, model } = opened;
  const configuration: Configuration = {
    apache: model.series,
    map: () => mapJson(opened),
    route: (request) => routeOf(opened, checkedRequest(request, model)),
    trace: (url, asked = {}) => tracesOf(opened, url, asked),
    connect(ip, port): Connection {
      const connection = router.connect(checkedIp(ip, model), checkedPort(port));
      return {
        request: (request) => routeOf(opened, checkedRequest({ ...request, ip, port }, model), connection),
      };
    },
  };
  openedFor.set(configuration, opened);
  return configuration;
}

function* checked(requests: Iterable<Request>, { model }: Opened): Generator<Request> {
  for (const request of requests) yield checkedRequest(request, model);
}

/** As `vhost-lint diff --format json`. */
export function diff(before: Configuration, after: Configuration, options: DiffOptions = {}): DiffResult {
  const [old, now] = [openedFor.get(before), openedFor.get(after)];
  if (!old || !now) throw new VhostLintError('diff takes two configurations from load()');
  const { responses, requests } = options;
  return diffJson(old, now, { responses, requests: requests && checked(requests, now) });
}

export const rules: readonly RuleInfo[] = RULES.map(ruleInfo);
