import type { Node } from '../../load/effective-config';
import type { Pattern } from '../../patterns/pattern';
import { redirectsOf } from '../../response/mod-alias';
import { proxyPassesOf } from '../../response/mod-proxy';
import { rewriteRulesOf } from '../../response/mod-rewrite/rules';
import type { Outcome } from '../../response/response';
import type { Site } from '../../response/site';
import { parseUri } from '../../routing/request';
import { areasOf } from './areas';
import { acted, type Evidence, type Prober } from './prober';
import { pathsOfPathRule, type Sample, samplesOfRewrite } from './samples';

export const OTHER_HOST = 'other.example';

/** What makes the text a URL, a host, the end of a longer host, or the host after a user's name. */
const BAITS = [OTHER_HOST, `.${OTHER_HOST}`, `@${OTHER_HOST}`, `http://${OTHER_HOST}`];

/** Something from the request is filled in before the host has ended. */
const isHostOpen = (target: string | undefined): boolean =>
  target !== undefined &&
  /^(?:\w+:\/\/[^/?#]*)?(?:[$%]\d|%\{(?:QUERY_STRING|REQUEST_URI)\})/i.test(
    target.replace(/^(\w+:\/\/[^/?#$%]*(?:%\{\w+\}[^/?#$%]*)*?)%\{REQUEST_URI\}.*/is, '$1'),
  );

export const goesToOtherHost = ({ response }: Outcome): boolean =>
  `.${parseUri(response.proxy ?? response.location ?? '')?.host}`.endsWith(`.${OTHER_HOST}`);

/** The text with a bait in place of each word in turn, and after its end. */
const baited = (text: string): string[] =>
  BAITS.flatMap((bait) => [
    ...[...text.matchAll(/\w+/g)]
      .slice(-3)
      .map(({ 0: word, index }) => text.slice(0, index) + bait + text.slice(index + word.length)),
    text + bait,
  ]);

const withBaits = (samples: readonly Sample[]): Sample[] =>
  samples
    .slice(0, 6)
    .sort((a, b) => a.path.length - b.path.length)
    .flatMap((sample) => [
      ...baited(sample.path).map((path) => ({ ...sample, path })),
      ...baited(sample.query ?? '').map((query) => ({ ...sample, query })),
    ]);

/** The lines whose proxy or redirect goes to a host that the request's path or query names. */
export function* chosenHostsIn(prober: Prober, site: Site): Generator<[Node, Evidence]> {
  for (const area of areasOf(site)) {
    const { layer } = area;
    const isOpen = ({ pattern, target }: { pattern: Pattern | undefined; target: string | undefined }): boolean =>
      pattern !== undefined && isHostOpen(target);
    const suspects = [
      ...rewriteRulesOf(layer)
        .rules.filter(
          ({ substitution, flags }) =>
            isHostOpen(substitution) && (flags.has('r') || flags.has('p') || /^\w+:\/\//.test(substitution ?? '')),
        )
        .map((rule) => ({ line: rule.line, samples: samplesOfRewrite(area, rule) })),
      ...[...redirectsOf(layer), ...proxyPassesOf(layer)]
        .filter(isOpen)
        .map((rule) => ({ line: rule.line, samples: pathsOfPathRule(rule).map((path) => ({ path })) })),
    ];
    for (const { line, samples } of suspects) {
      const found = prober.find(
        site,
        withBaits(samples),
        (outcome) => acted(outcome, line) && goesToOtherHost(outcome),
      );
      if (found) yield [line, found];
    }
  }
}
