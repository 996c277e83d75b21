import { lint, load, type Request, rules, VhostLintError } from '../../../src';
import { outlineOf } from '../../../src/report/outline';
import { printable } from '../../../src/report/printable';
import { urlOfRequest } from '../../../src/routing/request';
import type { Question, State } from '../state';
import { optionsFor, pathsFor } from './checkout';
import type { Answer, Job, Linted, Refusal, Routed } from './messages';

function questionOf(witness: Request): Question {
  const { ip, host, client, method, headers, sni } = witness;
  return { url: urlOfRequest(witness), ip, host: host === null ? null : undefined, client, method, headers, sni };
}

function linted(state: State): Linted {
  const { findings, summary } = lint(pathsFor(state), optionsFor(state));
  return {
    findings: findings.map((finding) => ({ ...finding, message: printable(finding.message) })),
    summary,
    witnesses: findings.map(({ witness }) => witness && questionOf(witness)),
    rules: Object.fromEntries(rules.map(({ id, summary }) => [id, summary])),
  };
}

function routed(state: State, entry: string, verbose: boolean): Routed {
  const { url, ...options } = state.request;
  if (url.trim() === '') return { outline: [] };
  return {
    outline: outlineOf(load(entry, optionsFor(state)).trace(url.trim(), { ...options, follow: true }), verbose),
  };
}

function orRefusal<T>(work: () => T): T | Refusal {
  try {
    return work();
  } catch (error) {
    const isOurs = error instanceof VhostLintError;
    return { refusal: printable(isOurs ? error.message : `${String(error)}; this is a fault in vhost-lint`) };
  }
}

const send = (answer: Answer): void => postMessage(answer);

addEventListener('message', ({ data: { state, shown, verbose } }: MessageEvent<Job>) => {
  const result = orRefusal(() => linted(state));
  send({ linted: result });
  // Among configurations that have nothing to do with each other, the one on show is meant.
  const entries = 'summary' in result ? result.summary.configurations.map(({ entry }) => entry) : [];
  const entry = entries.includes(shown) ? shown : (entries[0] ?? shown);
  send({ routed: orRefusal(() => routed(state, entry, verbose)) });
});
