import { isUrl } from '../apache/redirect-syntax';
import type { Node } from '../load/effective-config';
import { doubtLocation } from './mod-headers';
import type { Pass } from './pass';
import { isRedirect, type Response } from './response';
import { moduleSettings, unlessEmpty } from './scope';
import { stringOf } from './variables';

const isElsewhere = ({ syntax }: Node): boolean => isUrl(syntax.values[1] ?? '') && !syntax.values[1]?.includes(' ');

const documentsIn = moduleSettings(
  // Apache ignores a URL for 401, as the client would never be asked to log in.
  (layer) =>
    unlessEmpty(layer.all('errordocument').filter((line) => line.syntax.values[0] !== '401' || !isElsewhere(line))),
  (base, over) => [...base, ...over],
);

/** The response for a status that ended the request. A local `ErrorDocument` keeps it, and a URL makes it a redirect. */
export function errorResponse(pass: Pass, status: number): Response {
  // An error on top of a status that a rule left behind is reported as that status, by the first pass that had one.
  let first = pass;
  while (pass.status !== 200 && first.previous && first.previous.status !== 200) first = first.previous;
  if (first !== pass) return { status: first.status };
  const line =
    pass.status === 200
      ? documentsIn(pass.scope)?.findLast(({ syntax }) => Number(syntax.values[0]) === status)
      : undefined;
  if (line && isElsewhere(line)) {
    const url = stringOf(pass, line.syntax.values[1] as string, line);
    pass.act('redirect', line);
    pass.trace?.add('acted', line, `ErrorDocument is a URL, so the ${status} becomes a redirect to ${url}`);
    return { status: 302, location: url };
  }
  if (line) pass.trace?.add('detail', line, `ErrorDocument gives the ${status} its page`);
  if (!isRedirect(status) || pass.location === undefined) return { status };
  doubtLocation(pass);
  return { status, location: pass.location };
}
