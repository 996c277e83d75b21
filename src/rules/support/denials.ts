import type { Closure } from '../../analysis/responses/closed-folders';
import type { Config, Node } from '../../load/effective-config';
import { distinctLines, titleOf, valuesOf } from '../../load/node-queries';
import type { Report, RuleContext } from '../engine/rule';

/** Whether any line could close a folder to everyone. */
export const hasDenial = (config: Config): boolean =>
  ['require', 'deny', 'order'].some((key) =>
    distinctLines(config.all(key)).some((line) =>
      /^(?:all denied|from all|allow,deny|mutual-failure)$/i.test(valuesOf(line)),
    ),
  );

/** The `<Directory>` that the line is in. */
export function sectionOfDenial(line: Node): Node | undefined {
  return !line.parent || line.parent.key === '<directory' ? line.parent : sectionOfDenial(line.parent);
}

/** `subject` names the folder. */
export function denialReport(
  subject: string,
  { denial, request, mayBeOverridden }: Closure,
  { place }: RuleContext,
): Omit<Report, 'at'> {
  const grant = denial.key === 'require' ? 'Require all granted' : 'Allow from all';
  return {
    severity: mayBeOverridden ? 'info' : undefined,
    message: `${subject} is closed to everyone by "${titleOf(denial)} ${valuesOf(denial)}" at ${place(denial)}, so whatever is asked of it gets 403${mayBeOverridden ? ' unless an .htaccess file opens it' : ''}; put "${grant}" in a <Directory> for it`,
    related: [{ at: denial, message: 'this denies it' }],
    rival: denial,
    witness: request,
  };
}
