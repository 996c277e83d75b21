import { append, cached } from '../collections';
import { isInside } from '../files/paths';
import type { Node } from '../load/effective-config';
import { fromBytes } from '../patterns/bytes';
import { ALL, type Override, overrideIn, readsHtaccess, UNSET } from './allow-override';
import { htaccessAt } from './htaccess';
import { hasOption, OPTION, optionLine } from './options';
import type { Pass, Verdict } from './pass';
import { lastLine, mergeOnto, Scope } from './scope';
import { applies, directoriesIn, type Section } from './sections';
import { kindOfChild } from './served-files';
import { type Site, UNNAMED_ROOT } from './site';
import { tidyPath } from './url';

const accessFileLine = lastLine('accessfilename');

const LONGEST_NAME = 255;

const depthOf = (path: string): number => path.split('/').length;

/** One server's own `<Directory>` sections, so that a vhost does not index the main server's again. */
const indexOf = cached(({ own }: Site) => {
  const byFolder = new Map<string, Section[]>();
  const others: Section[] = [];
  const patterns: Section[] = [];
  for (const section of directoriesIn(own) ?? []) {
    if (section.pattern) patterns.push(section);
    else if (section.fits || section.isUnknown) others.push(section);
    else append(byFolder, section.source, section);
  }
  return { byFolder, others, patterns };
});

/** The sections for just this folder, which ends in a slash, in the order they merge. */
export function sectionsAt(site: Site, folder: string): Section[] {
  const { byFolder, others } = indexOf(site);
  if (others.length === 0 && !byFolder.has(folder)) return site.base ? sectionsAt(site.base, folder) : [];
  const fitting = others.filter(({ fits, source }) => (fits ? fits(folder) : source === folder));
  const own = [...(byFolder.get(folder) ?? []), ...fitting].sort((a, b) => a.line.order - b.line.order);
  return site.base ? [...sectionsAt(site.base, folder), ...own] : own;
}

/** They come after all plain sections, and those with fewer slashes first. */
const patternsOf = cached((site: Site): Section[] =>
  [...(site.base ? indexOf(site.base).patterns : []), ...indexOf(site).patterns].sort(
    (a, b) => depthOf(a.source) - depthOf(b.source),
  ),
);

export const accessFileNames = ({ defaults }: Site): readonly string[] =>
  accessFileLine(defaults)?.syntax.values ?? ['.htaccess'];

/** `AllowOverride` in a folder, once `merged` has the sections down to it. */
export function overrideAt({ files, model }: Site, merged: Scope | undefined, folder: string): Override {
  if (files.lone) return isInside(fromBytes(folder), files.lone.root) ? ALL : { ...UNSET, classes: [] };
  return (merged && overrideIn(merged)) ?? (model.series === '2.4' ? UNSET : ALL);
}

/** Where the main server is not all here and nothing says otherwise, a file that is there is meant to be read. */
export const overrideFor = (site: Site, override: Override): Override =>
  override.classes === undefined && site.leansOnDefaults ? ALL : override;

/** Nobody keeps an `.htaccess` file above the document root, or above a folder that they have mapped. */
function isAboveServed({ site, documentRoot, context }: Pass, folder: string): boolean {
  const path = folder.slice(0, -1) || '/';
  const root = (context?.root ?? documentRoot).replace(/\/$/, '');
  return (path !== root && isInside(root, path)) || (site.files.isAboveKnown(path) && !site.files.localPath(path));
}

/** The scope of the folder's `.htaccess` file, if it has one that is read; or the status that it ends in. */
function htaccessIn(pass: Pass, folder: string, override: Override): Scope | Verdict {
  const { site, exchange, trace } = pass;
  const isRead = readsHtaccess(override);
  if (!isRead && !trace) return undefined;
  const { files } = site;
  const isKnown = files.isFolderHere(folder);
  const paths = accessFileNames(site).map((name) => folder + name);
  const path = isKnown ? paths.find((each) => files.kindOf(each) !== 'missing') : paths[0];
  if (path === undefined) return undefined;
  const shown = fromBytes(path);
  if (!isKnown || files.kindOf(path) !== 'file') {
    if (isRead && override.classes && !isAboveServed(pass, folder)) {
      const question = `what ${shown} holds, if it exists`;
      exchange.doubt({ kind: 'htaccess', question, remedy: 'map its folder with --path-map', line: override.line });
    }
    return undefined;
  }
  if (!isRead) {
    if (override.line) trace?.add('near', override.line, `${path} is not read, as AllowOverride is None`);
    return undefined;
  }
  const htaccess = htaccessAt(site.files, path);
  if (htaccess === 'unreadable') {
    exchange.doubt({ kind: 'unread', question: `what ${shown} holds, as it could not be read` });
    return undefined;
  }
  if (exchange.setup.without?.has(htaccess.config.top[0] as Node)) return undefined;
  const scope = htaccess.read(overrideFor(site, override));
  if (scope instanceof Scope) return scope;
  pass.act('refusal', scope.line);
  trace?.add('acted', scope.line, `${scope.text}, so all that is under ${folder} gets 500`);
  return 500;
}

function refuseLink(pass: Pass, path: string, merged: Scope | undefined): Verdict {
  const { site } = pass;
  const at = { site, scope: pass.scope.with(merged) };
  if (hasOption(at, OPTION.followsymlinks | OPTION.symlinksifownermatch) || !site.files.isLink(path)) return undefined;
  pass.scope = at.scope;
  const line = optionLine(pass, OPTION.followsymlinks);
  pass.act('deny', line);
  pass.trace?.add('acted', line, `${path} is a symbolic link and FollowSymLinks is off, so the answer is 403`);
  return 403;
}

/**
 * Goes down the path for as long as it names folders, merging each one's sections and `.htaccess` file. The first
 * segment that is no folder ends the file name, and the rest is the path info.
 */
export function walkDirectories(pass: Pass): Verdict {
  const { site, exchange } = pass;
  const whole = tidyPath(pass.filename ?? '/') ?? '/';
  if (whole.startsWith(UNNAMED_ROOT))
    exchange.doubt({
      kind: 'value',
      question: 'where the DocumentRoot is',
      remedy: 'set one, or name the whole configuration',
    });
  let merged: Scope | undefined;
  let end = 0;
  pass.kind = 'folder';
  while (pass.kind === 'folder') {
    const folder = `${whole.slice(0, end)}/`;
    for (const { line, scope } of sectionsAt(site, folder))
      if (!exchange.setup.without?.has(line)) merged = mergeOnto(merged, scope);
    const found = htaccessIn(pass, folder, overrideAt(site, merged, folder));
    if (typeof found === 'number') return found;
    if (found) merged = mergeOnto(merged, found);
    if (end + 1 >= whole.length) {
      end = whole.length;
      break;
    }
    const slash = whole.indexOf('/', end + 1);
    const start = end + 1;
    end = slash < 0 ? whole.length : slash;
    if (end - start > LONGEST_NAME) {
      pass.trace?.add('acted', undefined, `no file's name may be over ${LONGEST_NAME} bytes, so the answer is 403`);
      return 403;
    }
    exchange.work += end >> 3;
    pass.kind = kindOfChild(pass, whole.slice(0, end));
    if (pass.kind !== 'missing' && refuseLink(pass, whole.slice(0, end), merged)) return 403;
  }
  pass.filename = whole.slice(0, end);
  pass.pathInfo = whole.slice(end);
  for (const section of patternsOf(site))
    if (applies(pass, section, pass.filename, false)) merged = mergeOnto(merged, section.scope);
  for (const each of [site, site.base])
    for (const section of each ? indexOf(each).others : [])
      if (section.isUnknown) applies(pass, section, whole, whole.startsWith(section.source));
  pass.scope = pass.scope.with(merged);
  return undefined;
}
