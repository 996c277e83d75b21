import { basename, dirname, join, relative } from 'node:path';
import { isFilePattern } from '../../apache/wildcards';
import { type FileSystem, listOrNothing } from '../../files/file-system';
import { ignoreFilesAbove, isIgnored } from '../../files/ignored';
import { childOf, foldersUpFrom } from '../../files/paths';
import { isNearMiss } from '../../text';
import type { LoadState } from '../load-state';
import type { Place } from './checkout';
import { isPackaged } from './packaged';

/**
 * What it means that the tree lacks a path. `gone`: the server lacks it too. `folder`: so it does, if the tree keeps
 * all its own folders. The others may well be on the server: from a package, from a script, or from who knows where.
 */
export type Absence = 'gone' | 'folder' | 'packaged' | 'outside';

const TEMPLATE_SUFFIXES = '.in .j2 .erb .tpl .tmpl .template .dist .example .sample .default'.split(' ');

/** The first part of the path that is not there. */
const firstMissing = (files: FileSystem, path: string): string =>
  foldersUpFrom(path).findLast((each) => files.kind(each) === 'missing') ?? path;

/** A script makes it from a template, or each server has its own. */
function isGenerated(files: FileSystem, path: string): boolean {
  if (TEMPLATE_SUFFIXES.some((suffix) => files.kind(path + suffix) === 'file')) return true;
  return isIgnored(ignoreFilesAbove(files, path), path, false);
}

export function absenceOf({ wanted, standing }: Place, { premises, checkout, store, entry }: LoadState): Absence {
  if (premises.complete) return 'gone';
  if (wanted === undefined) return 'outside';
  const missing = firstMissing(store.files, wanted);
  if (isPackaged(wanted, dirname(entry.path))) return 'packaged';
  const isKept = standing === 'tree' || (standing === 'mapped' && checkout.confirmed);
  if (!isKept || isPackaged(missing, dirname(entry.path))) return 'outside';
  if (isGenerated(store.files, wanted)) return 'outside';
  return missing === wanted && /[.*]/.test(basename(wanted)) ? 'gone' : 'folder';
}

/** The name in the tree that was surely meant. One that is read anyway, or that a package ships too, is no slip. */
export function nearMissOf({ wanted }: Place, state: LoadState): string | undefined {
  if (wanted === undefined) return undefined;
  const { files } = state.store;
  const missing = firstMissing(files, wanted);
  const entryFolder = dirname(state.entry.path);
  const rest = relative(missing, isFilePattern(basename(wanted)) ? dirname(wanted) : wanted);
  const wasMeant = (name: string): boolean => {
    // An editor leaves such copies behind.
    if (!isNearMiss(basename(missing), name) || /[~#]$/.test(name)) return false;
    const path = childOf(dirname(missing), name);
    if (isPackaged(missing, entryFolder) && isPackaged(path, entryFolder)) return false;
    const meant = join(path, rest);
    return files.kind(meant) !== 'missing' && ![...state.files].some((file) => file.path === meant);
  };
  if (isFilePattern(basename(missing))) return undefined;
  return listOrNothing(files, dirname(missing)).find(({ name }) => wasMeant(name))?.name;
}
