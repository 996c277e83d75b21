import { isMpm, moduleNamed } from '../apache/modules';
import { holdsUnknown } from '../source/placeholders';
import { quote } from '../text';
import type { Node } from './effective-config';
import type { LoadState } from './load-state';
import { firstValue, valuesOf } from './node-queries';
import { shownByModule } from './premises';

function loadModule(node: Node, state: LoadState): void {
  const identifier = firstValue(node) ?? '';
  const module = moduleNamed(identifier) ?? identifier;
  const { modules } = state;
  if (node.guard.assumes.length === 0) {
    state.learn(shownByModule(module));
    const other = isMpm(module) ? modules.mpm : undefined;
    if (other && other !== module) {
      state.report(
        'invalid-arguments',
        node,
        `${quote(identifier)} is a second MPM after ${other}_module, so Apache will not start; load only one`,
      );
    }
  }
  modules.add(module);
  if (node.unresolved && holdsUnknown(identifier)) modules.open = true;
}

function setServerRoot(node: Node, state: LoadState): void {
  const root = firstValue(node);
  if (root && node.unresolved) state.checkout.setUnknownServerRoot(root);
  else if (root) state.checkout.setServerRoot(root);
  state.learn(root && state.checkout.livesAt(root) ? { whole: true, complete: true } : { whole: true });
}

function define(node: Node, { variables }: LoadState): void {
  const [name, value] = node.args;
  if (name) variables.define(name.value, value?.value);
}

function raise(node: Node, state: LoadState): void {
  // On the server the condition around it may well come out the other way.
  if (node.guard.conditional && !state.isAllReadSoFar) return;
  if (node.guard.assumes.length > 0 || node.args.length === 0) return;
  state.report(
    'syntax-error',
    node,
    `this line stops Apache with the message ${quote(valuesOf(node))}; meet its condition, or say with -D or --module how the server meets it`,
  );
}

/** Directives that change how the lines after them are read. */
export const EFFECTS: ReadonlyMap<string, (node: Node, state: LoadState) => void> = new Map([
  ['loadmodule', loadModule],
  [
    'addmodule',
    (node: Node, { modules }: LoadState): void => {
      for (const { value } of node.args) modules.add(moduleNamed(value) ?? value);
    },
  ],
  ['serverroot', setServerRoot],
  ['define', define],
  ['undefine', (node: Node, { variables }: LoadState): void => variables.undefine(firstValue(node) ?? '')],
  ['error', raise],
]);
