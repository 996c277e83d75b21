import type { Opened } from '../project/open';
import { explain, type Step } from '../routing/explain';
import type { Routed } from '../routing/router';
import type { UrlAnswer } from '../routing/url-requests';
import { listOf } from '../text';
import { linePlace, placeText, serverPlace } from './places';
import { printableLine, printablePath } from './printable';
import type { Style } from './style';
import type { Answer } from './types';

const stepPlace = (opened: Opened, { at, server }: Step): string =>
  placeText(at ? linePlace(opened, at) : server && serverPlace(opened, server));

export function answerOf(opened: Opened, routed: Routed): Answer {
  const { connection, server, proxy } = routed;
  const steps = explain(opened.model, routed).map((step) => {
    const place = stepPlace(opened, step);
    return place ? `${step.text} (${place})` : step.text;
  });
  if (connection.refused) return { outcome: 'refused', name: null, proxy, steps };
  return { outcome: server.node ? 'vhost' : 'main', ...serverPlace(opened, server), name: server.name, proxy, steps };
}

export function describeAddresses({ ips }: UrlAnswer, isOnly: boolean): string {
  if (ips.includes('*')) return isOnly ? '' : ' on any other address';
  return ` on ${listOf(ips.length > 4 ? [...ips.slice(0, 3), `${ips.length - 3} more`] : ips, 'or')}`;
}

/** The answer on one line, and under it the reasons, a step a line. */
export function routeText(opened: Opened, title: string, routed: Routed, style: Style): string {
  const steps = explain(opened.model, routed).map((step) => ({
    ...step,
    place: printablePath(stepPlace(opened, step)),
  }));
  const width = Math.max(...steps.map(({ place }) => place.length));
  const { connection, server } = routed;
  const winner = connection.refused ? 'refused' : placeText(serverPlace(opened, server)) || 'the main server';
  const lines = steps.map(({ kind, place, text }) => {
    const paint = kind === 'winner' ? style.green : kind === 'note' ? style.yellow : String;
    return `  ${style.dim(printableLine(place).padEnd(width))}  ${paint(printableLine(kind === 'note' ? `note: ${text}` : text))}\n`;
  });
  return `${style.bold(printableLine(`${printablePath(title)} -> ${winner}`))}\n${lines.join('')}`;
}
