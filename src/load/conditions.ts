import { patternFault } from '../../grammar/pattern/parse';
import { factsOf } from '../apache/directives';
import { moduleNamed, ONCE_THIRD_PARTY, versionsWith } from '../apache/modules';
import { thirdPartyModuleOf } from '../apache/third-party';
import { quote } from '../text';
import type { Node } from './effective-config';
import { absenceOf } from './includes/absence';
import type { LoadState } from './load-state';
import type { Presence } from './module-set';
import { valuesOf } from './node-queries';

export interface Verdict {
  readonly holds: boolean;
  /** What had to be assumed for it to hold. */
  readonly assumes?: string | undefined;
  readonly versioned?: boolean;
}

type Condition = (node: Node, state: LoadState) => Verdict;

const NO: Verdict = { holds: false };

/** A condition on one name, which a `!` outside any quotes turns round. */
function onName(test: (name: string, state: LoadState) => Verdict): Condition {
  return ({ args: [first, second] }, state) => {
    if (!first) return NO;
    if (first.quote !== 'none' || first.value[0] !== '!') return test(first.value, state);
    const { holds, versioned } = test(
      first.value.slice(1).replace(/^(["'])(.*)\1$/, '$2') || (second?.value ?? ''),
      state,
    );
    return { holds: !holds, versioned };
  };
}

const verdictOf = (presence: Presence, subject: string, versioned: boolean): Verdict => ({
  holds: presence !== 'absent',
  assumes: presence === 'assumed' ? subject : undefined,
  versioned,
});

function hasModule(name: string, { modules }: LoadState): Verdict {
  const module = moduleNamed(name);
  if (module === undefined) return NO;
  return verdictOf(
    modules.presence(module),
    module,
    versionsWith(module)?.length === 1 && !ONCE_THIRD_PARTY.has(module),
  );
}

function hasDirective(name: string, { modules, options }: LoadState): Verdict {
  const facts = factsOf(name);
  if (facts && !facts.versions.includes(options.version.series)) return NO;
  const thirdParty = thirdPartyModuleOf(name.toLowerCase());
  if (thirdParty && !facts && modules.thirdParty.some((module) => module.startsWith(thirdParty)))
    return { holds: true };
  const module = (facts?.modules ?? (thirdParty ? [thirdParty] : [])).find(
    (each) => modules.presence(each) !== 'absent',
  );
  return module ? verdictOf(modules.presence(module), module, false) : NO;
}

/** A file that is not here counts as absent. Where the server may have it, the other branch is unread text. */
const ifFile: Condition = (node, state) =>
  onName((name, { checkout }) => {
    if (checkout.exists(name)) return { holds: true };
    if (!['gone', 'folder'].includes(absenceOf(checkout.locate(name), state))) {
      state.markIncomplete();
      const message = `${quote(name)} is not in this tree, so the lines for a server that has it were not checked; use --path-map if it is kept elsewhere`;
      state.report('unread-include', node, message);
    }
    return NO;
  })(node, state);

const COMPARISONS: ReadonlyMap<string, (difference: number) => boolean> = new Map([
  ['=', (difference: number): boolean => difference === 0],
  ['==', (difference: number): boolean => difference === 0],
  ['>', (difference: number): boolean => difference > 0],
  ['>=', (difference: number): boolean => difference >= 0],
  ['<', (difference: number): boolean => difference < 0],
  ['<=', (difference: number): boolean => difference <= 0],
]);

const ifVersion: Condition = (node, state) => {
  if (node.args.length === 0) return NO;
  const refuse = (why: string): Verdict => {
    state.report('invalid-arguments', node, `<IfVersion> cannot read ${quote(valuesOf(node))}: ${why}`);
    return NO;
  };
  const usage = 'write an operator, a space and a version, such as ">= 2.4"';
  const [written = '', operand = '', surplus] = [
    ...(node.args.length === 1 ? ['='] : []),
    ...node.args.map(({ value }) => value),
  ];
  const operator = written.replace(/^!/, '');
  const answer = (holds: boolean): Verdict => ({ holds: holds === (operator === written), versioned: true });
  const { numbers } = state.options.version;
  if (surplus !== undefined) return refuse(usage);
  const pattern = operator === '~' ? operand : /^==?$/.test(operator) ? /^\/(.*)\/$/.exec(operand)?.[1] : undefined;
  if (pattern !== undefined) {
    const fault = patternFault(pattern);
    if (fault) return refuse(`${fault.reason}; correct the regular expression`);
    const matches = state.options.matches(pattern, numbers.join('.'));
    if (matches !== undefined) return answer(matches);
    state.markIncomplete();
    state.report(
      'unread-include',
      node,
      `the regular expression ${quote(pattern)} could not be run to its end, so this section was not checked; simplify it`,
    );
    return NO;
  }
  const compare = COMPARISONS.get(operator);
  if (!compare || !/^\d+(?:\.\d*){0,2}$/.test(operand)) return refuse(usage);
  const parts = operand.split('.');
  return answer(compare(numbers.map((number, index) => number - Number(parts[index] ?? 0)).find(Boolean) ?? 0));
};

/** The sections that Apache decides while it reads. */
export const CONDITIONS: ReadonlyMap<string, Condition> = new Map([
  ['<ifmodule', onName(hasModule)],
  ['<ifdefine', onName((name, { variables }) => ({ holds: variables.isDefined(name) }))],
  ['<iffile', ifFile],
  ['<ifdirective', onName(hasDirective)],
  ['<ifsection', onName((name, state) => hasDirective(`<${name}`, state))],
  ['<ifversion', ifVersion],
]);
