import { type Command, InvalidArgumentError } from 'commander';
import type { ReadingFlags } from './reading-flags';

/** Shared with `diff --requests`. */
export interface RequestFlags {
  readonly ip?: string;
  /** False for `--no-host`. */
  readonly host?: string | false;
  readonly client?: string;
  readonly method?: string;
  readonly header?: Readonly<Record<string, string>>;
  /** False for `--no-sni`. */
  readonly sni?: string | false;
  readonly requests?: string;
}

export interface RouteFlags extends ReadingFlags, RequestFlags {
  readonly format?: 'text' | 'json';
  readonly follow?: boolean;
  readonly verbose?: boolean;
}

/** A header that is given twice has its values joined, as Apache would. */
function collectHeader(written: string, earlier: Readonly<Record<string, string>> = {}): Record<string, string> {
  const [, given, value = ''] = /^([^:]+):(.*)$/s.exec(written) ?? [];
  if (given === undefined) throw new InvalidArgumentError('Write it as "Name: value".');
  const name = Object.keys(earlier).find((each) => each.toLowerCase() === given.toLowerCase());
  return { ...earlier, [name ?? given]: name ? `${earlier[name]}, ${value.trim()}` : value.trim() };
}

export function withRouteFlags(command: Command): Command {
  return command
    .option('--ip <address>', 'the address that the client connects to (default: each that matters)')
    .option('--host <name>', "send this Host header instead of the URL's; with --requests, where a line has none")
    .option('--no-host', 'send none, as HTTP/1.0 may')
    .option('--client <address>', 'the address that the request comes from (default: 198.51.100.7)')
    .option('-X, --method <name>', 'the method (default: GET)')
    .option('-H, --header <line>', 'send this header too, as "Name: value"', collectHeader)
    .option('--sni <name>', "the name in the TLS handshake (default: the URL's)")
    .option('--no-sni', 'send none')
    .option('-L, --follow', 'go on through redirects')
    .option('-v, --verbose', 'show every step, and not only the lines that acted and the near misses')
    .option('--requests <file>', 'answer an access log, a list of URLs or JSON lines; "-" is standard input');
}
