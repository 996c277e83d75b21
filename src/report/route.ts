import type { Opened } from '../project/open';
import { explain, type Step } from '../routing/explain';
import type { Routed } from '../routing/router';
import { linePlace, placeText, serverPlace } from './places';
import type { Answer, Place } from './types';

export const stepPlace = (opened: Opened, { at, server }: Step): Place | undefined =>
  at ? linePlace(opened, at) : server && serverPlace(opened, server);

/** Which server takes a request, and why. */
export function answerOf(opened: Opened, routed: Routed): Answer {
  const { connection, server, proxy } = routed;
  const steps = explain(opened.model, routed).map((step) => {
    const place = placeText(stepPlace(opened, step));
    return place ? `${step.text} (${place})` : step.text;
  });
  if (connection.refused) return { outcome: 'refused', name: null, proxy, steps };
  return { outcome: server.node ? 'vhost' : 'main', ...serverPlace(opened, server), name: server.name, proxy, steps };
}
