import { dirname } from 'node:path';
import type { Finding } from '../../rules/engine/rule';
import { type Opened, open } from '../open';
import type { Workspace } from '../workspace';
import { LookAlikes } from './look-alikes';
import { looksFurther, samplesAt } from './samples';

/** As `open`, for the rules alone: sites that samples stand for are read as empty files. */
export function openSampled(workspace: Workspace, path: string): Opened {
  if (looksFurther(workspace.settingsIn(dirname(path)))) return open(workspace, path);
  const lookAlikes = new LookAlikes();
  for (const text of workspace.extras.beingEdited ?? []) lookAlikes.mentions.add(text);
  for (;;) {
    const opened = open(workspace, path, { leftOutOf: lookAlikes.leftOutOf() });
    if (!lookAlikes.recallsFor(opened.model)) return lookAlikes.leavesAnyOut ? { ...opened, lookAlikes } : opened;
  }
}

/**
 * The configuration with all its sites, if the findings call for that. One that is in a sample, points at it or
 * names it may be every site's, and each must have its own.
 */
export function reopenedAfter(
  { workspace, config, lookAlikes }: Opened,
  findings: readonly Finding[],
): Opened | undefined {
  if (!lookAlikes || findings.length === 0) return undefined;
  const samples = lookAlikes.samplesOn();
  const spans = findings.flatMap(({ places, related, winner, server }) => [
    ...places,
    ...related.map(({ place }) => place),
    winner?.place,
    server?.node,
  ]);
  const words = new Set(findings.flatMap(({ message }) => message.split(/[^a-z\d-]+/)));
  for (const { witness } of findings) lookAlikes.mentions.add(witness?.host ?? '');
  const touched = [...samplesAt(spans, samples), ...[...samples.values()].filter((label) => words.has(label))];
  return lookAlikes.recall(touched) ? open(workspace, config.entry.path) : undefined;
}
