import { dirname } from 'node:path';
import { parseVersion, type Series, type Version, versionOf } from '../apache/versions';
import { VhostLintError } from '../errors';
import type { Config, LoadOptions } from '../load/effective-config';
import { parseEnvFile } from '../load/env-file';
import { loadConfig } from '../load/load-config';
import { detectVersion, type VersionChoice } from '../model/detect-version';
import { Hosts } from '../model/hosts';
import { Model } from '../model/model';
import { patternMatches } from '../patterns/pattern';
import { Router } from '../routing/router';
import { editPlace } from '../source/locate';
import type { Span } from '../source/source';
import type { SourceStore } from '../source/source-store';
import { quote } from '../text';
import type { LookAlikes } from './look-alikes/look-alikes';
import type { Settings } from './settings';
import type { Workspace } from './workspace';

/** A configuration, read and modelled. */
export interface Opened {
  readonly workspace: Workspace;
  readonly settings: Settings;
  readonly config: Config;
  readonly model: Model;
  readonly router: Router;
  readonly hosts: Hosts;
  readonly version: VersionChoice;
  /** Set if sites were left out. The model then answers for the others alone. */
  readonly lookAlikes?: LookAlikes;
}

export interface Variation {
  readonly apache?: Series | string | undefined;
  readonly as?: 'whole' | 'fragment' | undefined;
  /** Where the configuration's own files come from. Settings and their files are still the workspace's. */
  readonly store?: SourceStore | undefined;
  readonly leftOutOf?: LoadOptions['leftOutOf'];
}

function environmentOf(workspace: Workspace, { options }: Settings): Map<string, string> {
  const fromFiles = (options.envFiles ?? []).flatMap((path) => {
    const { all, otherLines } = parseEnvFile(workspace.readText(path));
    // A shell script such as envvars has other lines too, but a file with nothing else is the wrong file.
    if (all.size === 0 && otherLines.length > 0)
      throw new VhostLintError(`${workspace.showPath(path)}:${otherLines[0]}: expected NAME=VALUE`);
    return [...all];
  });
  return new Map([...fromFiles, ...Object.entries(options.env ?? {})]);
}

function givenVersion(text: string): Version {
  const version = parseVersion(text);
  if (!version)
    throw new VhostLintError(
      `${quote(text)} is not a version of Apache that vhost-lint knows; use 1.3, 2.2, 2.4, or a full one such as 2.4.41`,
    );
  return version;
}

export function open(
  workspace: Workspace,
  path: string,
  { apache, as, store = workspace.store, leftOutOf }: Variation = {},
): Opened {
  const settings = workspace.settingsIn(dirname(path));
  const { options } = settings;
  const hosts = options.hosts
    ? new Hosts(workspace.readText(options.hosts), workspace.showPath(options.hosts))
    : new Hosts();
  if (options.serverRoot && workspace.files.kind(options.serverRoot) !== 'folder') {
    throw new VhostLintError(
      `the server root ${workspace.showPath(options.serverRoot)} is not a folder that can be read`,
    );
  }
  const loadOptions: Omit<LoadOptions, 'version'> = {
    defines: options.define ?? [],
    serverRoot: options.serverRoot,
    env: environmentOf(workspace, settings),
    hasEnvFile: (options.envFiles?.length ?? 0) > 0,
    modules: options.modules ?? [],
    pathMap: Object.entries(options.pathMap ?? {}),
    as: as ?? options.as ?? (settings.entries.includes(path) ? 'whole' : undefined),
    complete: options.complete,
    matches: (pattern, subject) => patternMatches(pattern, subject),
    leftOutOf,
  };
  const modelAs = (version: Version): Model =>
    new Model(
      workspace.reading(path, () => loadConfig(path, store, { ...loadOptions, version })),
      hosts,
    );
  const told = apache ?? options.apache;
  let model = modelAs(told === undefined ? versionOf('2.4') : givenVersion(told));
  const version: VersionChoice = told === undefined ? detectVersion(model) : { series: model.series, how: 'given' };
  if (version.series !== model.series && !model.config.refusal) model = modelAs(versionOf(version.series));
  return { workspace, settings, config: model.config, model, router: new Router(model), hosts, version };
}

/** For questions about routing, which have no answer if the configuration could not be read at all. */
export function openWhole(workspace: Workspace, path: string, variation?: Variation): Opened {
  const opened = open(workspace, path, variation);
  const { refusal, entry } = opened.config;
  const fault: { at: Span; message: string } | undefined =
    refusal ?? (entry.foreign && { at: { ...entry.foreign, source: entry }, message: entry.foreign.message });
  if (!fault) return opened;
  const { source, start } = editPlace(fault.at);
  throw new VhostLintError(`${workspace.showPath(source.path)}:${source.position(start).line}: ${fault.message}`);
}
