import { toBytes } from '../patterns/bytes';
import type { Pass } from './pass';
import { concat, moduleSettings, unlessEmpty } from './scope';

const linesIn = moduleSettings((layer) => unlessEmpty(layer.allOf(['setenv', 'passenv', 'unsetenv'])), concat);

/** These come too late for access control and mod_rewrite, which see them only in a later pass. */
export function setEnv({ scope, env }: Pass): undefined {
  for (const { key, syntax, unresolved } of linesIn(scope) ?? []) {
    const [name = '', value = ''] = syntax.values;
    if (key === 'setenv') env.set(name.toLowerCase(), unresolved ? undefined : toBytes(value));
    else
      for (const each of syntax.values)
        key === 'passenv' ? env.set(each.toLowerCase(), undefined) : env.delete(each.toLowerCase());
  }
}
