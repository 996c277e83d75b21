import type { Node } from '../load/effective-config';
import { titleOf, valuesOf } from '../load/node-queries';
import { unsettle } from './exchange';
import { checkHost, hostRulesIn, satisfyAnyLine } from './mod-access-compat';
import { authorizationIn, linesOfRequirement, rule } from './mod-authz-core';
import type { Pass, Verdict } from './pass';
import { isLimit, keywordOf, lastLine, Scope } from './scope';
import { describeSection } from './sections';

const authTypeLine = lastLine('authtype');
const authNameLine = lastLine('authname');
const requireTlsLine = lastLine('sslrequiressl');

/** `"Require all denied" in <Directory />` */
export function describeAccessLine(line: Node): string {
  let section = line.parent;
  while (section && (isLimit(section) || section.key.startsWith('<require'))) section = section.parent;
  return `"${[titleOf(line), valuesOf(line)].join(' ').trim()}"${section ? ` in ${describeSection(section)}` : ''}`;
}

function deny(pass: Pass, line: Node | undefined, status: number, what: string): number {
  pass.act('deny', line);
  pass.trace?.add('acted', line, line ? `${describeAccessLine(line)} ${what}` : what);
  return status;
}

/** What the line saw, or what is missing beside it. */
function whyKeptOut({ exchange, filename, pathInfo, proxy, method }: Pass, line: Node | undefined): string {
  const text = line ? valuesOf(line).toLowerCase() : '';
  const section = line?.parent;
  if (section?.key === '<directory' && valuesOf(section) === '/' && !proxy)
    return `, and no <Directory> further down opens ${filename}${pathInfo}`;
  if (line?.key === 'order') return `, as no Allow line fits the client ${exchange.client}`;
  if (section && isLimit(section) && /\ball\b/.test(text)) return `: the method is ${method}`;
  if (/^(?:not )?(?:ip|host|local)\b|^from (?!all$|env=)/.test(text)) return `: the client is ${exchange.client}`;
  return /^(?:not )?env |^from env=/.test(text) && !/^not |=(?!!)/.test(text) ? ': the variable is not set' : '';
}

const keepOut = (pass: Pass, line: Node | undefined): number =>
  deny(pass, line, 403, `keeps it out${pass.trace ? whyKeptOut(pass, line) : ''}`);

function grant(pass: Pass, line: Node | undefined, what = 'lets it in'): undefined {
  pass.act('grant', line);
  if (line)
    pass.trace?.add(pass.main || pass.previous ? 'detail' : 'acted', line, `${describeAccessLine(line)} ${what}`);
}

function askForLogin(pass: Pass, line: Node | undefined): number {
  const typeLine = authTypeLine(pass.scope);
  const type = keywordOf(typeLine) ?? 'none';
  if (!typeLine && pass.site.leansOnDefaults) unsettle(line, 'how users log in, as no AuthType is here');
  if (type === 'none') return deny(pass, line, 500, 'needs a user, and with no AuthType the answer is 500');
  if (type !== 'basic' && type !== 'digest') unsettle(typeLine, `how AuthType ${type} asks for a login`);
  if (!authNameLine(pass.scope)) return deny(pass, line, 500, 'needs a user, and with no AuthName the answer is 500');
  if (pass.exchange.headers.has('authorization')) unsettle(line, 'whether the credentials are accepted');
  return deny(pass, line, pass.proxy === 'forward' ? 407 : 401, 'asks for a login');
}

/** Names the `Require` lines that a later section has replaced, unless they are the usual closing of the whole disk. */
function traceReplaced({ scope, trace, main, previous }: Pass, inForce: readonly Node[]): void {
  for (const layer of main || previous ? [] : scope.layers) {
    const requirement = authorizationIn(new Scope(layer))?.requirement;
    const [line] = requirement ? linesOfRequirement(requirement) : [];
    if (line && !inForce.includes(line))
      trace?.add(
        layer.path === '/' && layer.section?.key === '<directory' ? 'detail' : 'near',
        line,
        `${describeAccessLine(line)} is replaced by a later section`,
      );
  }
}

function checkRequirement(pass: Pass): Verdict {
  const requirement = authorizationIn(pass.scope)?.requirement;
  if (!requirement) {
    const line = authTypeLine(pass.scope);
    const isStray =
      pass.site.model.series === '2.4' && line && keywordOf(line) !== 'none' && !pass.site.leansOnDefaults;
    return isStray ? deny(pass, line, 500, 'has no Require beside it, so the answer is 500') : undefined;
  }
  if (pass.trace) traceReplaced(pass, linesOfRequirement(requirement));
  const { result, line } = rule(pass, requirement);
  if (result === 'granted') return grant(pass, line);
  return result === 'login' ? askForLogin(pass, line) : keepOut(pass, line);
}

/** Every distribution's main file has this. */
const isUsuallyHidden = ({ site, filename = '', proxy }: Pass): boolean =>
  site.leansOnDefaults && !proxy && filename.startsWith('.ht', filename.lastIndexOf('/') + 1);

/** The client's address first, then `Require`. Under `Satisfy Any` either is enough. */
export function checkAccess(pass: Pass): Verdict {
  pass.isChecked = true;
  const before = pass.previous ?? pass.main;
  // Apache does not check again under the very same sections, though the answer might now differ.
  if (before?.scope === pass.scope && !pass.proxy) return undefined;
  const tlsLine = pass.exchange.setup.isTls ? undefined : requireTlsLine(pass.scope);
  const host = tlsLine ? { isGranted: false, line: tlsLine } : checkHost(pass);
  const satisfyAny = hostRulesIn(pass.scope) && satisfyAnyLine(pass);
  if (satisfyAny && host.isGranted) return grant(pass, satisfyAny, 'lets it in by its address alone');
  const mayLogIn = satisfyAny && (pass.site.model.series === '2.4' || authorizationIn(pass.scope));
  if (!host.isGranted && !mayLogIn) return keepOut(pass, host.line);
  if (host.isGranted && host.line) grant(pass, host.line, 'lets its address in');
  const status = checkRequirement(pass);
  return status ?? (isUsuallyHidden(pass) ? deny(pass, undefined, 403, 'servers usually deny .ht* files') : undefined);
}
