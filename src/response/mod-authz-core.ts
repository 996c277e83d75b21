import type { Node } from '../load/effective-config';
import { rawArguments } from '../load/node-queries';
import { isFor } from './limit';
import { hasEnv, isClientIn } from './mod-access-compat';
import type { Pass } from './pass';
import { isLimit, keywordOf, type Layer, moduleSettings } from './scope';
import { conditionHolds } from './variables';

/** A `Require` line, or a group of them. */
export type Requirement =
  | { readonly line: Node; readonly isNegated: boolean; readonly provider: string; readonly values: readonly string[] }
  | { readonly needs: 'all' | 'any'; readonly isNegated: boolean; readonly parts: readonly Requirement[] };

export interface Ruling {
  /** `login`: it would take a user. */
  readonly result: 'granted' | 'denied' | 'login' | 'neutral';
  readonly line: Node | undefined;
}

function requirementsOf(lines: readonly Node[]): Requirement[] {
  return lines.flatMap((line): Requirement | Requirement[] => {
    if (isLimit(line)) return requirementsOf(line.children);
    if (line.key.startsWith('<require')) {
      const isNegated = line.key === '<requirenone' || line.key === '<requirenotall';
      return { needs: line.key.endsWith('all') ? 'all' : 'any', isNegated, parts: requirementsOf(line.children) };
    }
    if (line.key !== 'require') return [];
    const isNegated = keywordOf(line) === 'not';
    const [provider = '', ...values] = line.syntax.values.slice(isNegated ? 1 : 0);
    return { line, isNegated, provider, values };
  });
}

interface Authorization {
  readonly requirement: Requirement | undefined;
  /** From `AuthMerging`. */
  readonly merging: string | undefined;
}

function readAuthorization(layer: Layer): Authorization | undefined {
  const parts = layer.path === undefined ? [] : requirementsOf(layer.written);
  const merging = keywordOf(layer.all('authmerging').at(-1));
  const requirement: Requirement | undefined = parts.length > 0 ? { needs: 'any', isNegated: false, parts } : undefined;
  return requirement || merging ? { requirement, merging } : undefined;
}

/** A section's `Require` lines replace all before them, unless `AuthMerging` joins the two. */
export const authorizationIn = moduleSettings(readAuthorization, (base, over): Authorization => {
  const { merging } = over;
  if (merging !== 'and' && merging !== 'or') return over;
  const parts = [base.requirement ?? [], over.requirement ?? []].flat();
  const needs = merging === 'and' ? 'all' : 'any';
  return { merging, requirement: parts.length < 2 ? parts[0] : { needs, isNegated: false, parts } };
});

export const linesOfRequirement = (requirement: Requirement): Node[] =>
  'line' in requirement ? [requirement.line] : requirement.parts.flatMap(linesOfRequirement);

const USER_PROVIDERS = /^(?:valid-user|user|group|file-(?:owner|group)|(?:ldap|dbd|dbm)-[\w-]+)$/;

function ask(pass: Pass, line: Node, provider: string, values: readonly string[]): Ruling['result'] {
  const { exchange } = pass;
  const answer = (holds: boolean): Ruling['result'] => (holds ? 'granted' : 'denied');
  if (USER_PROVIDERS.test(provider)) return 'login';
  switch (provider) {
    case 'all':
      return answer(values[0]?.toLowerCase() === 'granted');
    case 'ip':
    case 'host':
      return answer(values.some((where) => isClientIn(pass, where, line)));
    case 'local':
      return answer(/^127\.|^::1$/.test(exchange.client) || exchange.client === exchange.request.ip);
    case 'env':
      return answer(values.some((name) => hasEnv(pass, name, line)));
    case 'method':
      return answer(values.some((each) => each.replace('HEAD', 'GET') === pass.method.replace('HEAD', 'GET')));
    case 'ssl':
      return answer(exchange.setup.isTls);
    case 'expr': {
      const text = rawArguments(line)
        .replace(/^(?:not\s+)?expr\s+/i, '')
        .replace(/^"(.*)"$/s, '$1');
      return conditionHolds(pass, text, line) ? 'granted' : /REMOTE_USER/i.test(text) ? 'login' : 'denied';
    }
    default:
      return answer(exchange.assumeHolds(line, `"Require ${[provider, ...values].join(' ')}"`));
  }
}

const appliesTo = (requirement: Requirement, method: string): boolean =>
  'line' in requirement ? isFor(requirement.line, method) : requirement.parts.some((part) => appliesTo(part, method));

function combine(pass: Pass, needs: 'all' | 'any', parts: readonly Requirement[]): Ruling {
  let ruling: Ruling = { result: 'neutral', line: undefined };
  for (const part of parts) {
    const each = rule(pass, part, needs);
    if (each.result === (needs === 'all' ? 'denied' : 'granted')) return each;
    if (ruling.result === 'neutral' || (each.result === 'login' && ruling.result !== 'login')) ruling = each;
  }
  return ruling;
}

/** What the requirement says of a request with no user. */
export function rule(pass: Pass, requirement: Requirement, within: 'all' | 'any' = 'all'): Ruling {
  if (!appliesTo(requirement, pass.method))
    return { result: within === 'all' ? 'granted' : 'neutral', line: undefined };
  const { result, line } =
    'line' in requirement
      ? { result: ask(pass, requirement.line, requirement.provider, requirement.values), line: requirement.line }
      : combine(pass, requirement.needs, requirement.parts);
  return { result: requirement.isNegated ? (result === 'granted' ? 'denied' : 'neutral') : result, line };
}
