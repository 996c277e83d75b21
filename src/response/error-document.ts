import { isUrl } from '../apache/redirect-syntax';
import type { Node } from '../load/effective-config';
import { doubtLocation } from './mod-headers';
import type { Pass } from './pass';
import { isRedirect, type Response } from './response';
import { moduleSettings, unlessEmpty } from './scope';
import { stringOf } from './variables';

/** A page of the server's own, which Apache fetches in a pass of its own. */
export interface ErrorPage {
  readonly line: Node;
  readonly path: string;
}

/** A text with a space is a message, whatever it starts with. */
const targetOf = ({ syntax }: Node): string => (syntax.values[1]?.includes(' ') ? '' : (syntax.values[1] ?? ''));

const documentsIn = moduleSettings(
  // Apache ignores a URL for 401, as the client would never be asked to log in.
  (layer) =>
    unlessEmpty(layer.all('errordocument').filter((line) => line.syntax.values[0] !== '401' || !isUrl(targetOf(line)))),
  (base, over) => [...base, ...over],
);

/** The status that the pass has come to, and nothing of the page that goes with it. */
export function bareResponse(pass: Pass): Response {
  const { status, location } = pass;
  if (!isRedirect(status) || location === undefined) return { status };
  doubtLocation(pass);
  return { status, location };
}

/** For a status that ended a pass. An `ErrorDocument` that is a URL makes it a redirect. */
export function endWith(pass: Pass, status: number): Response | ErrorPage {
  const isSecondError = pass.status !== 200;
  pass.status = status;
  if (isSecondError) {
    // One on top of a status that an earlier pass left behind is reported as that status.
    let first = pass;
    while (first.previous && first.previous.status !== 200) first = first.previous;
    return bareResponse(first);
  }
  const line = documentsIn(pass.scope)?.findLast(({ syntax }) => Number(syntax.values[0]) === status);
  const target = line ? targetOf(line) : '';
  if (line && target[0] === '/') return { line, path: stringOf(pass, target, line) };
  if (!line || !isUrl(target)) return bareResponse(pass);
  const location = stringOf(pass, target, line);
  pass.act('redirect', line);
  pass.trace?.add('acted', line, `ErrorDocument is a URL, so the ${status} becomes a redirect to ${location}`);
  return { status: 302, location };
}
