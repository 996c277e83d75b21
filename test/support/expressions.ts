import fc from 'fast-check';

const oneOf = (list) => fc.constantFrom(...list.split(' '));
const run = (list, maxLength) => fc.array(oneOf(list), { maxLength, size: 'max' }).map((parts) => parts.join(''));
const spaced = (...parts) => fc.tuple(...parts).map((each) => each.join(' '));

/** What the variables and headers in these expressions are, in the one request that they are evaluated for. */
export const REQUEST = {
  variables: { REQUEST_URI: '/a/B.txt', QUERY_STRING: 'n=12&b=%2f%41', HTTP_HOST: 'a.test', HTTP_REFERER: '' },
  headers: { 'x-a': 'Ab 1' },
};

export const scope = {
  variable: (name) => REQUEST.variables[name],
  lookUp: (func, name) => (/^(?:req|http)$/.test(func) ? (REQUEST.headers[name.toLowerCase()] ?? '') : undefined),
  test: () => undefined,
  client: '127.0.0.1',
};

const variable = oneOf('%{REQUEST_URI} %{query_string} %{HTTP_HOST} %{HTTP_REFERER} %{HTTP:X-A} %{req:x-b} $0 $1 $2');
const TEXT = 'a b B 0 1 12 - + / . %41 %2F %z %00 é off No QQ = # ; < * ( ~ \\} $ \\101 \\t \\\\ \\0 \\%{ \\351';
const FUNCTIONS = 'tolower toUpper escape unescape base64 unbase64 md5 sha1 ldap';
const OCTETS = fc.array(oneOf('127 127 0 0 1 10 255 001 256'), { minLength: 1, maxLength: 5 });

const subnet = fc
  .tuple(
    fc.oneof(
      OCTETS.map((octets) => octets.join('.')),
      oneOf('127.0.0.1 127.0.0.0 10.0.0.0 127. :: ::1 2001:db8:: ::ffff:127.0.0.1 ::127.0.0.1'),
    ),
    fc.oneof(fc.constant(''), oneOf('/0 /1 /8 /31 /32 /33 /128 /129 / /255.0.0.0 /255.0.0.255 /255.0 /0.0.0.0 /+8')),
  )
  .map((parts) => `'${parts.join('')}'`);

const wildcards = run('* * ? a b B / - [ab] [!a] [^a] [a-c] [A-c] []a] [a-] [ ] \\\\* \\\\ [/] .txt', 4);
const regex = fc
  .tuple(run('^ $ a b . .* (a) (.) (x)? (\\d+) \\w+ é', 3), oneOf('/X/ m#X# m|X|i /X/i'))
  .map(([source, frame]) => frame.replace('X', () => source));

export const { condition, string } = fc.letrec<Record<string, string>>((tie) => ({
  string: fc
    .array(
      fc.oneof(
        run(TEXT, 3),
        variable,
        fc.tuple(oneOf(FUNCTIONS), oneOf(TEXT), run(TEXT, 4)).map(([name, ...text]) => `%{${name}:${text.join('')}}`),
      ),
      { maxLength: 3 },
    )
    .map((parts) => parts.join('')),
  word: fc.oneof(
    { depthSize: 'small' },
    variable,
    oneOf('0 1 12 -3 007 99999999999999999999'),
    tie('string').map((text) => `'${text}'`),
    fc.tuple(oneOf(FUNCTIONS), tie('word')).map(([name, word]) => `${name}(${word})`),
    spaced(tie('word'), oneOf('.'), tie('word')),
  ),
  condition: fc.oneof(
    { depthSize: 'small' },
    spaced(tie('word'), oneOf('== = != < <= > >= -eq ne -lt le -gt ge'), tie('word')),
    oneOf('true false'),
    spaced(oneOf('-n -z -T'), tie('word')),
    spaced(tie('word'), oneOf('=~ !~'), regex),
    spaced(variable, oneOf('=~'), regex, oneOf('&& ||'), oneOf('-n'), oneOf('$0 $1 $2')),
    spaced(tie('word'), oneOf('in -in'), oneOf('{'), tie('word'), oneOf(','), tie('word'), oneOf('}')),
    spaced(
      run('a b B / * [ ] -', 2).map((text) => `'${text}'`),
      oneOf('-strmatch -strcmatch -fnmatch'),
      wildcards.map((text) => `'${text}'`),
    ),
    // Only addresses stand on the left, as Apache would ask DNS about a name.
    spaced(fc.constantFrom('-R', "'10.0.0.1' -ipmatch", "'2001:db8::1' -ipmatch", "'::1' -ipmatch"), subnet),
    spaced(oneOf('! not'), tie('condition')),
    spaced(oneOf('('), tie('condition'), oneOf(')')),
    spaced(tie('condition'), oneOf('&& || and or'), tie('condition')),
  ),
}));

const NOISE = `' " \\ ( ) { } %{ : / m m_ - -x -in _ . , ! = ~ & | $ 8 \\8 \\400 i a SSL_ SSL( true not`;

/** With a few characters dropped or put in. */
export const mutated = (texts) =>
  fc
    .tuple(
      texts,
      fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.oneof(fc.constantFrom('', ' '), oneOf(NOISE))), { maxLength: 2 }),
    )
    .map(([text, edits]) =>
      edits.reduce((so, [place, dropped, added]) => {
        const at = place % (so.length + 1);
        return so.slice(0, at) + added + so.slice(at + dropped);
      }, text),
    );
