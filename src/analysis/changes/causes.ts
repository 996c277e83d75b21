import { cached } from '../../collections';
import type { Node } from '../../load/effective-config';
import type { Responder } from '../../response/responder';
import type { Act, Outcome } from '../../response/response';
import type { Layer } from '../../response/scope';
import type { ChangedSite } from './changed-sites';
import { type Both, isRefusal, type Shift } from './comparer';
import type { Edit, Edits } from './line-edits';
import { settingsOf } from './spots';

/** Why a request gets another response. */
export interface Cause {
  /** The likeliest first. Empty where no line was edited, as when the version of Apache changes. */
  readonly edits: readonly Edit[];
  /** The lines that decide the request, and that those edits bear on. */
  readonly deciding: Both<readonly Node[]>;
}

const MOST_EDITS = 4;

/** They act on a request or do nothing to it, so one that did not act is no cause. */
const ACTS_OR_NOT = /^(?:rewritecond|rewriterule|redirect\w*|(?:script)?alias(?:match)?|proxypass(?:match)?)$/;

const ownSettingsOf = cached((layer: Layer): Node[] => [
  ...(layer.section ? [layer.section] : []),
  ...settingsOf(layer).filter(({ key }) => !ACTS_OR_NOT.test(key)),
]);

const firstEditsOf = cached((edits: Edits): Edit[] => [...new Set(edits.values())].slice(0, MOST_EDITS));

const linesOf = (acts: readonly Act[]): Node[] => acts.flatMap(({ line }) => line ?? []);

const isAccess = ({ kind }: Act): boolean => kind === 'grant' || kind === 'deny';

const actedOrDoubted = ({ acts, doubts }: Outcome): Node[] => [
  ...linesOf(acts),
  ...doubts.flatMap(({ line }) => line ?? []),
];

/** The settings that were in force, the innermost first. */
const inForce = ({ passes, acts }: Outcome): Node[] =>
  [...new Set([...passes, ...acts.map(({ pass }) => pass)].flatMap(({ scope }) => scope.layers))]
    .reverse()
    .flatMap(ownSettingsOf);

const moduleOf = ({ facts }: Node): string | undefined => facts?.modules[0]?.replace(/^auth.*|^access_compat/, 'auth');

/** The two vhosts, or the `Listen` line that only one side has. */
function handoverOf({ request, before, after }: Shift, site: ChangedSite, responders: Both<Responder>): Edit {
  const listenerOf = ({ router }: Responder): Node | undefined =>
    router.model.listeners.all.find(({ port }) => port === request.port)?.node;
  if (after.response.failure && !before.response.failure && !listenerOf(responders.after))
    return { before: listenerOf(responders.before), after: undefined };
  if (before.response.failure && !listenerOf(responders.before))
    return { before: undefined, after: listenerOf(responders.after) };
  return { before: site.before.node, after: site.after.node };
}

/** Undefined where the served files differ, and no line. */
export function causeOf(shift: Shift, site: ChangedSite, responders: Both<Responder>): Cause | undefined {
  const { before, after } = shift;
  if (site.handedOver) return { edits: [handoverOf(shift, site, responders)], deciding: { before: [], after: [] } };
  const editOf = (line: Node): Edit | undefined => site.edits.find((edits) => edits.has(line))?.get(line);
  const among = (find: (outcome: Outcome) => readonly Node[]): Cause | undefined => {
    const deciding = {
      before: [...new Set(find(before).filter(editOf))].slice(0, MOST_EDITS),
      after: [...new Set(find(after).filter(editOf))].slice(0, MOST_EDITS),
    };
    const edits = [...new Set([...deciding.after, ...deciding.before].map(editOf))] as Edit[];
    return edits.length > 0 ? { edits: edits.slice(0, MOST_EDITS), deciding } : undefined;
  };
  const isAboutAccess = isRefusal(before.response) || isRefusal(after.response);
  const acting =
    (isAboutAccess ? among(({ acts }) => linesOf(acts.filter(isAccess))) : undefined) ??
    among(({ acts }) => linesOf(acts.filter((act) => !isAccess(act) && act.kind !== 'root'))) ??
    among(actedOrDoubted);
  if (acting) return acting;
  if (differInFiles(shift, responders)) return undefined;
  const modules = new Set([...actedOrDoubted(before), ...actedOrDoubted(after)].map(moduleOf));
  const isKindred = (line: Node): boolean => moduleOf(line) !== 'core' && modules.has(moduleOf(line));
  const lastOf = ({ acts }: Outcome): Node[] => (site.edits.length > 0 ? [] : linesOf(acts).slice(-1));
  return (
    among((outcome) => inForce(outcome).filter(isKindred)) ??
    among(inForce) ?? {
      edits: site.edits.flatMap(firstEditsOf).slice(0, MOST_EDITS),
      deciding: { before: lastOf(before), after: lastOf(after) },
    }
  );
}

/** Whether a file that the request came to is there on one side only. */
function differInFiles(shift: Shift, { before, after }: Both<Responder>): boolean {
  const onBothSides = (path: string, from: Responder, to: Responder): boolean => {
    const [own, other] = [from.files.lone?.folder ?? '', to.files.lone?.folder ?? ''];
    return from.files.kindOf(path) === to.files.kindOf(path.startsWith(own) ? other + path.slice(own.length) : path);
  };
  const pathsOf = ({ passes, acts }: Outcome): string[] =>
    [...passes, ...acts.map(({ pass }) => pass)].flatMap(({ filename }) => (filename?.[0] === '/' ? filename : []));
  return !(
    pathsOf(shift.before).every((path) => onBothSides(path, before, after)) &&
    pathsOf(shift.after).every((path) => onBothSides(path, after, before))
  );
}
