import type { State } from '../state';
import { parseState } from './link';

const KEY = 'vhost-lint';

/** What was typed outlives a reload, but not the tab. */
export function saveDraft(state: State): void {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(state));
  } catch {
    // Storage may be full or turned off, and the page works without it.
  }
}

export function savedDraft(): State | undefined {
  try {
    return parseState(sessionStorage.getItem(KEY) ?? '');
  } catch {
    return undefined;
  }
}
