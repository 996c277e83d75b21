import { ParseLimitError } from '../../grammar/config/limits';
import { parse } from '../../grammar/config/parse';
import { argumentFault, refusesTextAfter } from '../apache/arguments';
import { type Call, restOf, type Surroundings } from '../apache/arguments/call';
import { factsOf } from '../apache/directives';
import { LIMITS } from '../limits';

const ANYWHERE: Surroundings = {
  context: undefined,
  section: undefined,
  isInHtaccess: () => false,
  hasModule: () => true,
  thirdParties: () => 'possible',
  declares: () => false,
  follows: () => false,
};

/** Whether 2.4 refuses this line wherever it stands. */
export function isRefusedAlone(line: string): boolean {
  try {
    const [statement] = parse(line, LIMITS).statements;
    if (!statement) return false;
    if (statement.kind === 'closing-tag') return !/^<\/\w+>$/.test(statement.written);
    const facts = factsOf(statement.kind === 'section' ? `<${statement.name}` : statement.name);
    if (!facts) return !/^\w+$/.test(statement.name);
    if (statement.kind === 'section' && statement.dropped.length > 0 && refusesTextAfter(facts.key)) return true;
    const call: Call = {
      name: facts.name,
      key: facts.key,
      args: statement.args,
      series: '2.4',
      around: ANYWHERE,
      rest: (index) => restOf(statement.args, index, line),
    };
    const fault = argumentFault(facts, call);
    return fault !== undefined && !fault.severity;
  } catch (error) {
    if (error instanceof ParseLimitError) return true;
    throw error;
  }
}
