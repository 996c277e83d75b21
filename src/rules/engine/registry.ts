import addressHidesWildcard from '../address-hides-wildcard';
import continuedComment from '../continued-comment';
import dnsNameInVhost from '../dns-name-in-vhost';
import documentRootDenied from '../document-root-denied';
import duplicateListen from '../duplicate-listen';
import duplicateNameVirtualHost from '../duplicate-name-virtual-host';
import encoding from '../encoding';
import fileNotIncluded from '../file-not-included';
import ignoredOnIpVhost from '../ignored-on-ip-vhost';
import ignoredText from '../ignored-text';
import inlineComment from '../inline-comment';
import internalError from '../internal-error';
import invalidArguments from '../invalid-arguments';
import invalidHostName from '../invalid-host-name';
import limitExceeded from '../limit-exceeded';
import mainDirectiveAfterVhost from '../main-directive-after-vhost';
import mainSiteHidden from '../main-site-hidden';
import misplacedDirective from '../misplaced-directive';
import missingInclude from '../missing-include';
import missingPath from '../missing-path';
import missingServerName from '../missing-server-name';
import mixedPorts from '../mixed-ports';
import nameMissingOnHttps from '../name-missing-on-https';
import notApacheConfig from '../not-apache-config';
import obsoleteNameVirtualHost from '../obsolete-name-virtual-host';
import overriddenDirective from '../overridden-directive';
import portNotListened from '../port-not-listened';
import redirectLoop from '../redirect-loop';
import redirectMissingSlash from '../redirect-missing-slash';
import scatteredNameVirtualHost from '../scattered-name-virtual-host';
import shadowedIpVhost from '../shadowed-ip-vhost';
import shadowedName from '../shadowed-name';
import shadowedServerPath from '../shadowed-server-path';
import syntaxError from '../syntax-error';
import tlsNotEnabled from '../tls-not-enabled';
import unclosedQuote from '../unclosed-quote';
import undefinedVariable from '../undefined-variable';
import unexpectedRoute from '../unexpected-route';
import unknownDirective from '../unknown-directive';
import unreachableVhost from '../unreachable-vhost';
import unreadInclude from '../unread-include';
import unusedNameVirtualHost from '../unused-name-virtual-host';
import unusedSuppression from '../unused-suppression';
import type { Rule } from './rule';

/** In the order they run. unreachable-vhost and unused-suppression look at what the rules before them found. */
export const RULE_GROUPS: readonly { readonly title: string; readonly rules: readonly Rule[] }[] = [
  {
    title: 'Matching, as the Apache manual describes it',
    rules: [
      shadowedIpVhost,
      shadowedServerPath,
      unusedNameVirtualHost,
      dnsNameInVhost,
      duplicateNameVirtualHost,
      mixedPorts,
      ignoredOnIpVhost,
      missingServerName,
      overriddenDirective,
      portNotListened,
      mainDirectiveAfterVhost,
      scatteredNameVirtualHost,
      obsoleteNameVirtualHost,
    ],
  },
  {
    title: 'What Apache refuses or misreads',
    rules: [
      syntaxError,
      misplacedDirective,
      missingInclude,
      invalidArguments,
      unknownDirective,
      encoding,
      inlineComment,
      unclosedQuote,
      ignoredText,
      continuedComment,
      undefinedVariable,
      unreadInclude,
    ],
  },
  {
    title: 'What passes a syntax check and serves the wrong thing',
    rules: [
      shadowedName,
      addressHidesWildcard,
      mainSiteHidden,
      invalidHostName,
      duplicateListen,
      fileNotIncluded,
      tlsNotEnabled,
      nameMissingOnHttps,
      redirectLoop,
      redirectMissingSlash,
      documentRootDenied,
      unexpectedRoute,
      missingPath,
      unreachableVhost,
    ],
  },
  { title: 'About the run itself', rules: [notApacheConfig, limitExceeded, internalError, unusedSuppression] },
];

export const RULES: readonly Rule[] = RULE_GROUPS.flatMap(({ rules }) => rules);

export const RULE_IDS: readonly string[] = RULES.map(({ id }) => id);

const byId = new Map(RULES.map((rule) => [rule.id, rule]));

export const ruleById = (id: string): Rule | undefined => byId.get(id);
