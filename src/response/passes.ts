// From the first pass of a request to its response, through the internal redirects of rules and error pages.
import { bareResponse, type ErrorPage, endWith } from './error-document';
import { runHandler } from './handlers';
import { Pass } from './pass';
import { prepare, receive } from './phases';
import type { Response } from './response';

/** The next pass keeps the status, and the variables under names that start with `REDIRECT_`. */
function redirectInternally(pass: Pass, target: string, method: string): Response {
  const { exchange, site, trace } = pass;
  if (pass.isTooDeep) {
    pass.act('limit', undefined);
    const line = exchange.acts.findLast(({ kind }) => kind === 'rewrite')?.line;
    trace?.add(
      'acted',
      line,
      `the URL still changes after ${site.mostRedirects} internal redirects, so Apache gives up with 500`,
    );
    return fail(pass, 500);
  }
  const next = new Pass(exchange, site, target, pass);
  for (const [name, value] of pass.env) next.env.set(`redirect_${name}`, value);
  next.env.set('redirect_status', String(pass.status));
  next.status = pass.status;
  next.location = pass.location;
  next.isEnded = pass.isEnded;
  next.method = method;
  if (trace) trace.pass++;
  trace?.add('acted', undefined, `pass ${trace.pass} starts again with "${target}"`);
  return respondTo(next);
}

/** The page's own pass is kept on record only if it changes the status, as a rule that redirects it does. */
function fetchErrorPage(pass: Pass, { line, path }: ErrorPage): Response {
  const { exchange, trace, status } = pass;
  const { acts, passes, doubts } = exchange;
  const lengths = [acts.length, passes.length, doubts.length] as const;
  trace?.add('acted', line, `ErrorDocument takes the page for the ${status} from "${path}"`);
  const steps = trace?.steps.length ?? 0;
  const response = redirectInternally(pass, path, 'GET');
  if (response.status !== status) return response;
  [acts.length, passes.length, doubts.length] = lengths;
  trace?.demoteFrom(steps);
  return response;
}

/** Apache checks its own headers as it sends them. */
function asSent(pass: Pass, response: Response): Response {
  if (!/[\0-\x08\n-\x1f\x7f]/.test(response.location ?? '')) return response;
  pass.trace?.add('acted', undefined, 'the Location has a control character, so Apache answers 500 instead');
  return { status: 500 };
}

function fail(pass: Pass, status: number): Response {
  const end = endWith(pass, status);
  return asSent(pass, 'path' in end ? fetchErrorPage(pass, end) : end);
}

/** `refusal` is a status that the connection has earned before the URL is looked at. */
export function respondTo(pass: Pass, refusal?: number): Response {
  pass.exchange.passes.push(pass);
  receive(pass);
  const status = refusal ?? prepare(pass);
  if (status === 200) return bareResponse(pass);
  if (status) return fail(pass, status);
  const { handler, redirectTo, query, method } = pass;
  if (handler === 'redirect-handler' && redirectTo !== undefined)
    return redirectInternally(pass, query === undefined ? redirectTo : `${redirectTo}?${query}`, method);
  const result = runHandler(pass);
  return typeof result === 'number' ? fail(pass, result) : result;
}
