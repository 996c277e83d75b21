/** The words of `AllowOverride`. */
export type OverrideClass = 'AuthConfig' | 'FileInfo' | 'Indexes' | 'Limit' | 'Options';

export const OVERRIDE_CLASSES: readonly OverrideClass[] = ['AuthConfig', 'FileInfo', 'Indexes', 'Limit', 'Options'];

/** Lower-cased names, by the classes that let them into an `.htaccess` file. The first that fits counts. */
const NAMES: readonly (readonly [readonly OverrideClass[], string])[] = [
  [['Limit', 'AuthConfig'], '<limit(?:except)?'],
  [['Limit'], 'order|allow|deny|ssi(?:legacyexprparser|lastmodified|etag)'],
  [
    OVERRIDE_CLASSES,
    '<files(?:match)?|<if\\w*|<else(?:if)?|serversignature|limit(?:xml)?requestbody|rlimit\\w+|deflateinflate\\w+|ssi\\w+',
  ],
  [
    ['AuthConfig'],
    'satisfy|<?require\\w*|auth(?!nzfcgi)\\w+|anonymous\\w*|cgipassauth|ldapreferral\\w+|' +
      'ssl(?:require\\w*|ciphersuite|verify\\w+|username|renegbuffersize|cacertificate\\w+)',
  ],
  [
    ['FileInfo'],
    'rewrite\\w+|redirect\\w*|(?:request)?header|(?:set|unset|pass)env\\w*|browsermatch\\w*|errordocument|action|' +
      '(?:add|remove)(?:charset|encoding|handler|(?:in|out)putfilter\\w*|language|type)|adddefaultcharset|' +
      'default(?:type|language)|(?:force)?languagepriority|multiviewsmatch|acceptpathinfo|fileetag|forcetype|' +
      'enable(?:mmap|sendfile)|cgivar|qualifyredirecturl|set(?:handler|(?:in|out)putfilter)|substitute\\w*|' +
      'charset\\w+|cookie(?:expires|domain|style|tracking|name|samesite|secure|httponly)|proxyfcgi\\w+',
  ],
  [
    ['Options'],
    'options|contentdigest|xbithack|filter(?:declare|provider|chain|protocol)|check(?:spelling|caseonly|basenamematch)|' +
      'ssloptions|php_(?:value|flag)',
  ],
  [
    ['Indexes'],
    'directory(?:index\\w*|slash|checkhandler)|fallbackresource|expires\\w+|index\\w+|add(?:icon|alt)\\w*|' +
      'adddescription|headername|readmename|defaulticon|imap\\w+|meta(?:files|dir|suffix)',
  ],
];

const known = new Map<string, readonly OverrideClass[] | undefined>();

/** Any one of these lets the directive into an `.htaccess` file. Undefined where that is not known. */
export function overrideClassesOf(key: string): readonly OverrideClass[] | undefined {
  if (!known.has(key)) known.set(key, NAMES.find(([, names]) => new RegExp(`^(?:${names})$`).test(key))?.[0]);
  return known.get(key);
}
