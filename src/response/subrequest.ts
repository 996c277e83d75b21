import { escapePath } from './escaping';
import { Pass } from './pass';

/** Takes a URL through the phases up to the handler. A relative one counts from the folder of `main`'s. */
export function lookUp(main: Pass, url: string): { readonly pass: Pass; readonly status: number } {
  const { exchange, site, trace } = main;
  const target = url[0] === '/' ? url : escapePath(main.uri.slice(0, main.uri.lastIndexOf('/') + 1)) + url;
  const pass = new Pass(exchange, site, target, undefined, main);
  pass.env = new Map(main.env);
  if (main.isTooDeep) {
    main.act('limit', undefined);
    trace?.add('acted', undefined, 'subrequests are nested past LimitInternalRecursion, so the answer is 500');
    return { pass, status: 500 };
  }
  // A subrequest changes only its own copy of the headers.
  const { headers } = exchange;
  exchange.headers = new Map(headers);
  if (trace) trace.depth++;
  const status = exchange.setup.prepare(pass) ?? pass.status;
  if (trace) trace.depth--;
  exchange.headers = headers;
  return { pass, status };
}
