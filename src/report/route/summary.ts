import type { Response } from './types';

const REASONS: Readonly<Record<number, string>> = {
  400: 'Bad Request',
  401: 'Unauthorized',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  410: 'Gone',
  421: 'Misdirected Request',
  500: 'Internal Server Error',
  503: 'Service Unavailable',
};

/** `301 https://example.com/`, `200 /srv/www/index.php?page=1`, `proxy http://127.0.0.1:9001/` */
export function summaryOf(response: Response): string {
  const { status, location, file, pathInfo = '', query, proxy, failure, unknown } = response;
  const what = location ?? (file === undefined ? REASONS[status ?? 0] : file + pathInfo + (query ? `?${query}` : ''));
  const known = failure ?? (proxy === undefined ? [status, what].join(' ').trim() : `proxy ${proxy}`);
  return unknown === undefined ? known : `${known && `${known}, the rest `}unknown: ${unknown}`;
}
