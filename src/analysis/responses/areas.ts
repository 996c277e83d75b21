import { cached } from '../../collections';
import { examplesOf } from '../../patterns/examples';
import { readsHtaccess } from '../../response/allow-override';
import type { Htaccess } from '../../response/htaccess';
import { serverAliasesOf } from '../../response/mod-alias';
import { type Layer, Scope } from '../../response/scope';
import { branchesIn, directoriesIn, filesIn, locationsIn, proxiesIn, type Section } from '../../response/sections';
import type { Site } from '../../response/site';
import { htaccessFilesUnder, overrideOver } from './htaccess-files';

/** The lines of one server, section or `.htaccess` file, as a part of one site. */
export interface Area {
  readonly site: Site;
  readonly layer: Layer;
  /** Of that layer alone. */
  readonly scope: Scope;
  /** `folder`: a plain `<Directory>` or an `.htaccess` file, whose rules see the path below it. */
  readonly kind: 'server' | 'folder' | 'section';
  readonly section: Section | undefined;
  readonly outer: Area | undefined;
  /** URL paths that it covers, at least one if any is known. A folder's end in a slash. In bytes. */
  readonly paths: readonly string[];
}

/** A folder on the server that a site serves, and under which URL. Both end in a slash. */
export interface Mount {
  readonly url: string;
  readonly folder: string;
}

const withSlash = (path: string): string => path.replace(/\/*$/, '/');

export const mountsOf = cached((site: Site): Mount[] => [
  { url: '/', folder: withSlash(site.documentRoot) },
  ...serverAliasesOf(site)
    .items.filter(({ pattern, source }) => !pattern && source[0] === '/')
    .map(({ source, target }) => ({ url: withSlash(source), folder: withSlash(target) })),
]);

/** The URLs of a folder; or, for one above what is served, of the served folders in it. */
export const urlsOfFolder = (site: Site, folder: string): string[] =>
  mountsOf(site).flatMap((mount) => {
    if (folder.startsWith(mount.folder)) return mount.url + folder.slice(mount.folder.length);
    return mount.folder.startsWith(folder) ? mount.url : [];
  });

export const fillWildcards = (text: string): string =>
  text
    .replace(/\*+/g, 'page')
    .replaceAll('?', 'x')
    .replace(/\[[!^]?(.)[^\]]*\]/g, '$1');

const subjectsOf = ({ pattern, source, fits }: Section): string[] =>
  pattern ? examplesOf(pattern) : [fits ? fillWildcards(source) : source];

export const asPath = (text: string): string => (text[0] === '/' ? text : `/${text}`);

/** A folder's own files are found by a name after its path. */
export const folderPart = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

function pathsOfSection(section: Section, outer: Area): string[] {
  const { key } = section.line;
  const subjects = subjectsOf(section);
  if (key.startsWith('<location')) return subjects.map(asPath);
  if (key.startsWith('<files'))
    return subjects.map(
      (name) =>
        folderPart(outer.paths[0] ?? '/') +
        (/^\.\w{1,5}$/.test(name) && section.pattern?.match(`page${name}`) ? `page${name}` : name),
    );
  if (key.startsWith('<proxy')) return [];
  return subjects.flatMap((subject) => {
    const urls = subject[0] === '/' ? urlsOfFolder(outer.site, withSlash(subject)) : [];
    return urls.length === 0 && section.pattern && section.pattern.prefix === '' ? withSlash(asPath(subject)) : urls;
  });
}

/** The area and all that are inside it. */
function withInner(area: Area): Area[] {
  const { site, scope } = area;
  const sections = [directoriesIn, filesIn, locationsIn, proxiesIn].flatMap((sectionsIn) => sectionsIn(scope) ?? []);
  const inner = [
    ...sections.map((section) => ({ section, scope: section.scope, paths: pathsOfSection(section, area) })),
    ...(branchesIn(scope) ?? []).map((branch) => ({ section: undefined, scope: branch.scope, paths: area.paths })),
  ];
  return [
    area,
    ...inner.flatMap((each) => {
      const { section } = each;
      const isFolder = section?.line.key === '<directory' && !section.pattern && !section.fits;
      return withInner({
        section,
        scope: each.scope,
        paths: each.paths,
        site,
        layer: each.scope.of as Layer,
        kind: isFolder ? 'folder' : 'section',
        outer: area,
      });
    }),
  ];
}

const serverAreas = (site: Site, { own, layer }: Site): Area[] =>
  withInner({ site, layer, scope: own, kind: 'server', section: undefined, outer: undefined, paths: ['/'] });

/** The known `.htaccess` files in the folders that the site serves. */
export const servedHtaccessFiles = cached((site: Site): Htaccess[] => [
  ...new Set(mountsOf(site).flatMap(({ folder }) => htaccessFilesUnder(site.files, folder))),
]);

function htaccessAreas(site: Site, htaccess: Htaccess): Area[] {
  const override = overrideOver(site, htaccess.folder);
  const scope = readsHtaccess(override) ? htaccess.read(override) : undefined;
  if (!(scope instanceof Scope)) return [];
  const paths = urlsOfFolder(site, htaccess.folder);
  return withInner({
    site,
    layer: scope.of as Layer,
    scope,
    kind: 'folder',
    section: undefined,
    outer: undefined,
    paths,
  });
}

/** The site's own lines and sections, and the `.htaccess` files that it reads. */
export const ownAreasOf = cached((site: Site): Area[] => [
  ...serverAreas(site, site),
  ...servedHtaccessFiles(site).flatMap((htaccess) => htaccessAreas(site, htaccess)),
]);

/** With those that a vhost takes over from the main server, which come first. */
export const areasOf = cached((site: Site): Area[] => [
  ...(site.base ? serverAreas(site, site.base) : []),
  ...ownAreasOf(site),
]);
