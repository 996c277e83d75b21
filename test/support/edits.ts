// One random edit to a configuration, of the kinds that people make.
const SWAPS = [
  ['granted', 'denied'],
  ['denied', 'granted'],
  [/\bOn\b/i, 'Off'],
  [/\bOff\b/i, 'On'],
  [/ !/, ' '],
  [/(RewriteCond \S+ )/, '$1!'],
  [/\^/, ''],
  [/\$(?=\s)/, ''],
  [/\.\*/, '.+'],
  [/\.\*/, '[^/]*'],
  [/\/(?=\s|$|>)/, ''],
  [/(\/\w+)(?=\s|$|>)/, '$1/'],
  [/\/(?:old|docs|admin|blog|api|app|files)\b/, '/shop'],
  [/\/(?:old|docs|blog|api|app|files)\b/, '/admin'],
  [/ \[.*\]$/, ''],
  [/\[\w+,/, '['],
  [/,\w+\]/, ']'],
  [/\]$/, ',NC]'],
  [/\]$/, ',QSA]'],
  [/\]$/, ',NE]'],
  [/\bL\b/, 'END'],
  [/301/, '302'],
  [/\$1/, ''],
  [/\.html/, '.php'],
  [/10\./, '11.'],
  [/ \S+$/, ''],
  [/\+/, '-'],
  [/\bAll\b/, 'None'],
  [/\bNone\b/, 'All'],
];

/** Deletes, swaps, copies or alters a line. Tags are only altered, so that they still balance. */
export function editAtRandom(random, files) {
  const places = Object.entries<string>(files).flatMap(([name, text]) =>
    text.split('\n').flatMap((line, at) => {
      const weight = /^\s*(?:$|#|<\/|<VirtualHost|Include)/.test(line) ? 0 : name === 'httpd.conf' ? 1 : 4;
      return Array(weight).fill({ name, at });
    }),
  );
  const { name, at } = random.pick(...places);
  const lines = files[name].split('\n');
  const line = lines[at];
  const isMovable = (each) => each.trim() !== '' && !/^\s*(?:<|#|Include)/.test(each);
  const other = random.pick(...[...lines.keys()].filter((each) => isMovable(lines[each])));
  const swap = random.pick(...SWAPS.filter(([from]) => line.replace(from, '') !== line));
  const how = random.pick(
    ...(isMovable(line) ? ['delete', 'delete', 'swap', 'copy'] : []),
    ...(swap ? ['alter', 'alter'] : []),
  );
  if (how === undefined) return editAtRandom(random, files);
  if (how === 'delete') lines.splice(at, 1);
  else if (how === 'swap') [lines[at], lines[other]] = [lines[other], line];
  else if (how === 'copy') lines.splice(other, 0, line);
  else lines[at] = line.replace(...swap);
  const what = `${how} ${name}:${at + 1} ${line.trim()}${how === 'delete' ? '' : how === 'alter' ? ` => ${lines[at].trim()}` : ` (line ${other + 1})`}`;
  return { files: { ...files, [name]: lines.join('\n') }, name, what };
}
