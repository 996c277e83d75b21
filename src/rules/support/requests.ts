import type { Response } from '../../response/response';
import { type Request, urlOfRequest } from '../../routing/request';
import { quote } from '../../text';

/** `"http://example.com/a"`, with whatever else sets the request apart. A file with no site of its own gives the path. */
export function describeRequest(request: Request): string {
  const { method, client, headers, host, target } = request;
  const extras = [
    ...(method ? [`by ${method}`] : []),
    ...(client ? [`from ${client}`] : []),
    ...Object.entries(headers ?? {}).map(([name, value]) => `with ${quote(`${name}: ${value}`)}`),
  ];
  return [quote(host === 'site.example' ? target : urlOfRequest(request)), ...extras].join(' ');
}

/** To follow a request: `is redirected to "…"`. */
export function describeResponse({ status, location, file, proxy }: Response): string {
  if (proxy) return `is proxied to ${quote(proxy)}`;
  if (location) return `is redirected to ${quote(location)}`;
  return file ? `is served from ${quote(file)}` : `gets ${status ?? 'another answer'}`;
}
