import { ParseLimitError } from '../../grammar/config/limits';
import { joinLines, parse } from '../../grammar/config/parse';
import { argumentFault, refusesTextAfter } from '../apache/arguments';
import { factsOf } from '../apache/directives';
import { LIMITS } from '../limits';

/** Whether 2.4 refuses this line wherever it stands. */
export function isRefusedAlone(line: string): boolean {
  try {
    const [statement] = parse(line, LIMITS).statements;
    if (!statement) return false;
    if (statement.kind === 'closing-tag') return !/^<\/\w+>$/.test(statement.written);
    const facts = factsOf(statement.kind === 'section' ? `<${statement.name}` : statement.name);
    if (!facts) return !/^\w+$/.test(statement.name);
    if (statement.kind === 'section' && statement.dropped.length > 0 && refusesTextAfter(facts.key)) return true;
    const rawText = (): string => joinLines(line.slice(statement.nameEnd, statement.end));
    const call = {
      name: facts.name,
      key: facts.key,
      args: statement.args,
      series: '2.4',
      perDirectory: false,
      rawText,
    } as const;
    return argumentFault(facts, call) !== undefined;
  } catch (error) {
    if (error instanceof ParseLimitError) return true;
    throw error;
  }
}
