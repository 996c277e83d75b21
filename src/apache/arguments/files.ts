import type { Table, Type } from './call';
import { all, each, list, notTogether, takes } from './checks';
import { anything, leadingNumber, matching, oneOf, refuse, signed } from './types';

// The modules that choose a file, or list a folder.

export const mime = (): Table => ({
  MultiviewsMatch: all(
    list(oneOf('Any NegotiatedOnly Filters Handlers')),
    notTogether(/^any$/i, /^(?:negotiatedonly|filters|handlers)$/i),
    notTogether(/^negotiatedonly$/i, /^(?:filters|handlers)$/i),
  ),
});

export const dir = (): Table => ({
  DirectoryIndexRedirect: takes(
    matching(
      /^(?:on|off|permanent|temp|seeother)$|^0*3\d\d(?!\d)/i,
      'On, Off, permanent, temp, seeother or a 3xx status',
    ),
  ),
});

export const negotiation = (): Table => ({
  ForceLanguagePriority: all(list(oneOf('None Prefer Fallback')), notTogether(/^none$/i, /^(?:prefer|fallback)$/i)),
});

export const actions = (): Table => ({
  Action: takes(anything, anything, oneOf('virtual')),
  Script: takes(matching(/^(?!TRACE$)/, 'another method')),
});

export const vhostAlias = (): Table => ({
  'VirtualDocumentRoot VirtualDocumentRootIP VirtualScriptAlias VirtualScriptAliasIP': all(
    takes(matching(/^(?:[/\\]|[a-z]:|none$)/i, 'an absolute path, or "none"')),
    takes(
      matching(
        /^(?:[^%]|%[p%]|%-?\d(?:\+?\.-?\d|(?!\+?\.)))*$/s,
        'parts of the name as %0, %1, %-2 or %2.1, and "%1.0." where a dot follows one',
      ),
    ),
  ),
});

function indexOption(): Type {
  const name = signed(
    oneOf(`AddAltClass FancyIndexing FoldersFirst HTMLTable IconHeight IconsAreLinks IconWidth IgnoreCase IgnoreClient
      None ScanHTMLTitles ShowForbidden SuppressColumnSorting SuppressDescription SuppressHTMLPreamble SuppressIcon
      SuppressLastModified SuppressRules SuppressSize TrackModified UseOldDateFormat VersionSort XHTML`),
  );
  return (value, call) => {
    if (/^[+-]?(?:type|charset)=|^\+?icon(?:width|height)=|^-(?:name|description)width$/i.test(value)) return undefined;
    if (/^[+-]none$/i.test(value)) return refuse(value, call, 'write None without a sign');
    const [, column, width] = /^\+?(name|description)width=(.*)/is.exec(value) ?? [];
    if (width === undefined) return name(value, call);
    const least = column?.length === 4 ? 5 : 12;
    const isWide = leadingNumber(width) === 0 || leadingNumber(width) >= least;
    return isWide ? undefined : refuse(value, call, `write "*" or a width of ${least} or more`);
  };
}

export const autoindex = (): Table => ({
  IndexOptions: each(indexOption()),
  IndexOrderDefault: takes(oneOf('Ascending Descending'), oneOf('Name Date Size Description')),
  'AddIcon AddIconByType AddIconByEncoding': takes(matching(/^(?!\()|\)/, 'a URL, or (text,URL) with no spaces')),
});
