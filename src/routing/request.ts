export interface Request {
  /** The address that the client connects to. */
  readonly ip: string;
  readonly port: number;
  /** The Host header; null for HTTP/1.0 without one. */
  readonly host: string | null;
  /** A path, or an absolute URI. */
  readonly target: string;
  /** The address that it comes from. */
  readonly client?: string | undefined;
  readonly method?: string | undefined;
  /** Beside `Host`. */
  readonly headers?: Readonly<Record<string, string>> | undefined;
  /** The name in the TLS handshake: by default the host, and null for none. */
  readonly sni?: string | null | undefined;
  /** What the client speaks. By default, whatever the port does. */
  readonly scheme?: 'http' | 'https' | undefined;
}

export interface Uri {
  readonly scheme: string;
  readonly host: string;
  readonly port: number;
  readonly path: string;
}

const ABSOLUTE_URI = /^([a-z][a-z\d+.-]*):\/\/(?:[^/?#@]*@)?([^/?#]*)([^?#]*)/i;

/** Lower case, without port, brackets or final dot. */
export function normalHost(written: string): string {
  const host = written.toLowerCase();
  if (host[0] === '[') return host.slice(1, host.includes(']') ? host.indexOf(']') : undefined);
  const colon = host.indexOf(':');
  const name = colon >= 0 && colon === host.lastIndexOf(':') ? host.slice(0, colon) : host;
  return name.endsWith('.') ? name.slice(0, -1) : name;
}

/** As a Host header or a URL has it. */
export const hostHeader = (host: string): string => (host.includes(':') ? `[${host}]` : host);

/** Not `URL`, which would tidy the host and path in ways that Apache does not. */
export function parseUri(text: string): Uri | undefined {
  const match = ABSOLUTE_URI.exec(text);
  if (!match) return undefined;
  const scheme = (match[1] as string).toLowerCase();
  const authority = match[2] as string;
  const port = /:(\d+)$/.exec(authority)?.[1];
  return {
    scheme,
    host: normalHost(authority),
    port: port ? Number(port) : scheme === 'https' ? 443 : 80,
    path: match[3] || '/',
  };
}

export const urlOf = ({ scheme, host, port, path }: Uri): string =>
  `${scheme}://${hostHeader(host)}${port === (scheme === 'https' ? 443 : 80) ? '' : `:${port}`}${path}`;

export const schemeOfRequest = ({ scheme, port }: Request): 'http' | 'https' =>
  scheme ?? (port === 443 ? 'https' : 'http');

/** The URL that a person would type to send it. */
export const urlOfRequest = (request: Request): string =>
  parseUri(request.target)
    ? request.target
    : urlOf({
        scheme: schemeOfRequest(request),
        host: normalHost(request.host ?? request.ip),
        port: request.port,
        path: request.target,
      });

/** What `ServerPath` is compared with: no query, and escapes not yet decoded. */
export const pathOf = (target: string): string => target.replace(/[?#].*/s, '');
