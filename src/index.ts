import { VhostLintError } from './errors';
import { lintPaths } from './lint/lint';
import { entryFor } from './project/entry-for';
import { type Opened, openWhole } from './project/open';
import type { LintOptions, ReadOptions } from './project/options';
import { Workspace } from './project/workspace';
import { diffJson } from './report/diff/json';
import { lintJson } from './report/lint/json';
import { mapJson } from './report/map/json';
import { answerOf } from './report/route';
import { ruleInfo } from './report/rule-pages';
import type { Answer, ApacheSeries, DiffResult, LintResult, Request, RoutingMap, RuleInfo } from './report/types';
import { checkedIp, checkedPort, checkedRequest } from './routing/check-request';
import { RULES } from './rules/engine/registry';

export type { Answer, Change, DiffResult, Finding, LintResult, Request, RoutingMap, RuleInfo } from './report/types';
export type { LintOptions, ReadOptions };
export { VhostLintError };

/** A persistent connection: its address is looked up once, and the name for each request. */
export interface Connection {
  request(request: Pick<Request, 'host' | 'target'>): Answer;
}

export interface Configuration {
  readonly apache: ApacheSeries;
  map(): RoutingMap;
  route(request: Request): Answer;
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
  const opened = openWhole(workspace, entryFor(workspace, path));
  const { router, model } = opened;
  const configuration: Configuration = {
    apache: model.series,
    map: () => mapJson(opened),
    route: (request) => answerOf(opened, router.route(checkedRequest(request, model))),
    connect(ip, port): Connection {
      const connection = router.connect(checkedIp(ip, model), checkedPort(port));
      return {
        request: (request) =>
          answerOf(opened, router.route(checkedRequest({ ...request, ip, port }, model), connection)),
      };
    },
  };
  openedFor.set(configuration, opened);
  return configuration;
}

/** As `vhost-lint diff --format json`. */
export function diff(before: Configuration, after: Configuration): DiffResult {
  const [old, now] = [openedFor.get(before), openedFor.get(after)];
  if (!old || !now) throw new VhostLintError('diff takes two configurations from load()');
  return diffJson(old, now);
}

export const rules: readonly RuleInfo[] = RULES.map(ruleInfo);
