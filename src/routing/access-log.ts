import { canonicalIp } from '../apache/address-syntax';
import { fromBytes, toBytes } from '../patterns/bytes';

/** A line in the common, combined or vhost_combined format. */
export interface LogEntry {
  /** `name:port`, or the name alone. */
  readonly server: string | undefined;
  /** Undefined where the log has its name. */
  readonly client: string | undefined;
  /** Undefined where the client sent no request, or one that is not for a path or a URI. */
  readonly request: { readonly method: string; readonly target: string } | undefined;
  readonly headers: Record<string, string> | undefined;
}

const QUOTED = '"([^"\\\\]*(?:\\\\.[^"\\\\]*)*)"';
const LINE = new RegExp(`^([^[]+) \\[\\d\\d/[^\\]]+\\] ${QUOTED} \\S+ \\S+(?: ${QUOTED} ${QUOTED})?`);
const REQUEST_LINE = /^([\w-]+) ((?:\/|[a-z][a-z\d+.-]*:\/\/)[^ ]*|\*)(?: HTTP\/[\d.]+)?$/i;
const ESCAPES: Readonly<Record<string, string>> = { b: '\b', n: '\n', r: '\r', t: '\t', v: '\v' };

function unescaped(text: string): string {
  if (!text.includes('\\')) return text;
  return fromBytes(
    toBytes(text).replace(/\\(x[\da-f]{2}|.)/gi, (_, code: string) =>
      code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
    ),
  );
}

/** Undefined for any other line. */
export function parseLogLine(line: string): LogEntry | undefined {
  const [, start, requestLine = '', referer = '-', agent = '-'] = LINE.exec(line) ?? [];
  const fields = start?.split(' ') ?? [];
  if (fields.length < 3) return undefined;
  // A user's name may have spaces, so it is the client's place that tells the formats apart.
  const hasServer = fields.length > 3 && fields[1] !== '-';
  const [, method, target = ''] = REQUEST_LINE.exec(requestLine) ?? [];
  let headers: Record<string, string> | undefined;
  if (referer !== '-') headers = { Referer: unescaped(referer) };
  if (agent !== '-') {
    headers ??= {};
    headers['User-Agent'] = unescaped(agent);
  }
  return {
    server: hasServer ? fields[0] : undefined,
    client: canonicalIp(fields[Number(hasServer)] as string),
    request: method === undefined ? undefined : { method, target: unescaped(target) },
    headers,
  };
}
