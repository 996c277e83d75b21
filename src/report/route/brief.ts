import { plural } from '../../text';
import type { TraceStep } from './types';

const MOST_REPEATS = 2;
const SHORTEST_FOLD = 4;
const MOST_NEAR_OF_A_KIND = 3;
const MOST_STEPS = 30;
const KEPT_AT_THE_END = 8;

const kindOf = ({ text }: TraceStep): string => text.split(' ', 1)[0] as string;

const inPlaceOf = ({ level, depth, pass }: TraceStep, text: string): TraceStep => ({ level, depth, pass, text });

/** Says how many steps with this key have been seen, this one included. */
function counter(): (key: string) => number {
  const counts = new Map<string, number>();
  return (key) => counts.set(key, (counts.get(key) ?? 0) + 1).get(key) as number;
}

/** A loop is plain after its second round. */
function foldRepeats(steps: readonly TraceStep[]): TraceStep[] {
  const count = counter();
  const isRepeat = steps.map((step) => count(`${step.file}:${step.line} ${kindOf(step)}`) > MOST_REPEATS);
  const kept: TraceStep[] = [];
  for (let at = 0; at < steps.length; ) {
    let end = at + 1;
    while (isRepeat[at] && isRepeat[end]) end++;
    const [first, last] = [steps[at] as TraceStep, steps[end - 1] as TraceStep];
    const passes = first.pass === last.pass ? `for ${plural(end - at, 'more step')}` : `up to pass ${last.pass}`;
    if (end - at < SHORTEST_FOLD) kept.push(...steps.slice(at, end));
    else kept.push({ ...inPlaceOf(first, `... and so on, ${passes}`), level: 'acted' });
    at = end;
  }
  return kept;
}

function foldNearMisses(steps: readonly TraceStep[]): TraceStep[] {
  const [total, count] = [counter(), counter()];
  const isNear = (step: TraceStep): boolean => step.level === 'near' && step.pass > 0;
  const totals = new Map(steps.filter(isNear).map((step) => [kindOf(step), total(kindOf(step))]));
  return steps.flatMap((step) => {
    const more = (totals.get(kindOf(step)) ?? 0) - MOST_NEAR_OF_A_KIND;
    const nth = isNear(step) && more > 1 ? count(kindOf(step)) : 0;
    if (nth <= MOST_NEAR_OF_A_KIND) return step;
    return nth === MOST_NEAR_OF_A_KIND + 1
      ? inPlaceOf(step, `... and ${plural(more, 'more line')} that came as close`)
      : [];
  });
}

function foldMiddle(steps: TraceStep[]): TraceStep[] {
  if (steps.length <= MOST_STEPS + SHORTEST_FOLD) return steps;
  const start = MOST_STEPS - KEPT_AT_THE_END;
  const fold = inPlaceOf(steps[start] as TraceStep, `... and ${plural(steps.length - MOST_STEPS, 'more step')}`);
  return [...steps.slice(0, start), fold, ...steps.slice(-KEPT_AT_THE_END)];
}

/** The steps worth reading by default: the lines that acted and the near misses, with long runs of them folded. */
export const briefly = (steps: readonly TraceStep[]): TraceStep[] =>
  foldMiddle(foldNearMisses(foldRepeats(steps.filter(({ level }) => level !== 'detail'))));
