import { type DirectiveFacts, directiveNames } from '../../apache/directives';
import { MPM_DIRECTIVES, ONCE_THIRD_PARTY, versionsWith } from '../../apache/modules';
import { REPLACEMENTS } from '../../apache/replacements';
import { thirdPartyModuleOf } from '../../apache/third-party';
import type { Config, Node } from '../../load/effective-config';
import { nameRange, titleOf } from '../../load/node-queries';
import { holdsUnknown } from '../../source/placeholders';
import { listOf, nearest, quote } from '../../text';
import { defineRule, type Report } from '../engine/rule';

/** `sure` holds even where a third party's module is there. */
type Verdict = Pick<Report, 'message' | 'severity'> & { readonly sure?: true };

/** Each guess compares a word with every known name. */
const MOST_GUESSES = 300;

function judgeKnown(
  title: string,
  facts: DirectiveFacts,
  { version: { series }, modules }: Config,
): Verdict | undefined {
  if (!facts.versions.includes(series)) {
    const isNewer = facts.versions.every((each) => each > series);
    if (isNewer && (modules.thirdParty.length > 0 || facts.modules.some((module) => ONCE_THIRD_PARTY.has(module))))
      return undefined;
    const remedy = REPLACEMENTS.get(facts.key) ?? `it belongs to ${listOf(facts.versions, 'and')}, so remove it`;
    return { message: `Apache ${series} has no ${title}; ${remedy}` };
  }
  const needed = MPM_DIRECTIVES.get(facts.key) ?? facts.modules;
  if (series !== '2.4' || !modules.isComplete || needed.some((module) => modules.presence(module) !== 'absent'))
    return undefined;
  const [module] = needed;
  if (MPM_DIRECTIVES.has(facts.key))
    return { message: `${title} is not known to ${modules.mpm}; put it in <IfModule ${module}_module>, or remove it` };
  return {
    message: `${title} needs mod_${module}, which is not loaded; add "LoadModule ${module}_module", or pass --module ${module} if it is built in`,
  };
}

function judgeUnknown(line: Node, config: Config, mayGuess: boolean): Verdict | undefined {
  const { key, syntax } = line;
  const { modules, version, role } = config;
  const title = quote(titleOf(line));
  if (!/^<?[a-z][\w.-]*$/.test(key)) {
    const remedy = /^(?:;|\/\/|\/\*)/.test(key)
      ? 'start a comment with "#"'
      : key.includes('=')
        ? 'put a space, not "=", before the value'
        : 'correct or remove the line';
    return { sure: true, message: `${title} cannot be the name of a directive; ${remedy}` };
  }
  const noOtherModules = modules.hasOnlyOwn;
  const owner = thirdPartyModuleOf(key);
  if (owner) {
    const isMissing = version.series === '2.4' && modules.isComplete && noOtherModules;
    return isMissing
      ? {
          message: `${title} needs mod_${owner}, which is not loaded; load it, or pass --module ${owner} if it is built in`,
        }
      : undefined;
  }
  if (REPLACEMENTS.has(key))
    return version.series === '1.3'
      ? undefined
      : { message: `Apache ${version.series} has no ${title}; ${REPLACEMENTS.get(key)}` };
  const meant = mayGuess ? nearest(key, directiveNames(version.series), syntax.name.length > 6 ? 2 : 1) : undefined;
  if (meant)
    return {
      sure: true,
      message: `there is no directive ${title}; did you mean ${quote(meant[0] === '<' ? `${meant}>` : meant)}?`,
    };
  if (!noOtherModules) return undefined;
  if (role === 'whole')
    return { message: `there is no directive ${title}; correct it, or load the module that defines it` };
  return {
    severity: 'info',
    message: `${title} is not one of Apache's own directives, so it was not checked; if a module defines it, list it under "directives" in .vhost-lint.json`,
  };
}

export default defineRule({
  id: 'unknown-directive',
  severity: 'error',
  summary: 'Apache does not know this directive',
  details:
    'It is misspelt, belongs to another version, or its module is not loaded (judged on 2.4 only). A name that a third party\'s module may define is left alone, unless it is a near miss. List others under "directives" in the settings.',
  wrong: 'DocumentRot /srv/www',
  right: 'DocumentRoot /srv/www',
  *check({ config, options }) {
    let guesses = 0;
    for (const key of config.keys) {
      const lines = config.all(key);
      const [first] = lines;
      if (
        !first ||
        key === '' ||
        (first.unresolved && holdsUnknown(first.syntax.name)) ||
        options.directives.has(key.replace(/^</, ''))
      )
        continue;
      const verdict = first.facts
        ? judgeKnown(titleOf(first), first.facts, config)
        : judgeUnknown(first, config, guesses++ < MOST_GUESSES);
      for (const line of verdict ? lines : []) {
        if (!verdict || (!verdict.sure && line.guard.assumes.some((module) => !versionsWith(module)))) continue;
        yield { at: line, part: nameRange(line), message: verdict.message, severity: verdict.severity };
      }
    }
  },
});
