import type { TraceStep } from './types';

/** The steps worth reading by default. */
export const briefly = (steps: readonly TraceStep[]): TraceStep[] => steps.filter(({ level }) => level !== 'detail');
