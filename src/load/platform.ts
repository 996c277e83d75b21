import type { Node } from './effective-config';
import { firstValue } from './node-queries';

/** `linux` also stands for a system that nothing tells. */
export type Platform = 'linux' | 'windows' | 'macos' | 'bsd';

const SIGNS: readonly (readonly [Platform, RegExp])[] = [
  ['windows', /^[A-Za-z]:[/\\]|\.dll$|^\/(?:Apache2\d|xampp)\b/],
  ['macos', /^\/(?:Applications|Library|Users|opt\/homebrew|private\/etc|usr\/local\/(?:opt|Cellar))\//],
  ['bsd', /^(?:\/usr\/local\/)?libexec\/apache2\d\/|^\/usr\/local\/www\//],
];

const platformWith = (paths: readonly string[]): Platform =>
  SIGNS.find(([, sign]) => paths.some((path) => sign.test(path)))?.[0] ?? 'linux';

/** Whether a server with this root finds a file in whatever letter case it is named. */
export const ignoresCase = (serverRoot: string): boolean => ['windows', 'macos'].includes(platformWith([serverRoot]));

/** The server's operating system, to judge by the paths in the first lines of each kind. */
export function platformOf(linesOf: (key: string) => readonly Node[] | undefined): Platform {
  const paths = ['serverroot', 'documentroot', 'loadmodule'].flatMap((key) => {
    const line = linesOf(key)?.[0];
    return line ? [(key === 'loadmodule' ? line.args[1]?.value : firstValue(line)) ?? ''] : [];
  });
  return platformWith(paths);
}
