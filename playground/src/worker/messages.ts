import type { LintResult } from '../../../src';
import type { Outline } from '../../../src/report/outline';
import type { Question, State } from '../state';

export interface Job {
  readonly state: State;
  /** The path of the file in the editor. */
  readonly shown: string;
  /** As `route --verbose`. */
  readonly verbose: boolean;
}

export interface Refusal {
  readonly refusal: string;
}

export interface Linted extends LintResult {
  /** For each finding, the request that shows it. */
  readonly witnesses: readonly (Question | undefined)[];
  /** What each rule that has a finding reports. */
  readonly rules: Readonly<Record<string, string>>;
}

export interface Routed {
  readonly outline: readonly Outline[];
}

/** The worker answers a job with its findings, then with its trace. */
export type Answer = { readonly linted: Linted | Refusal } | { readonly routed: Routed | Refusal };
