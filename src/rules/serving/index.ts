import type { RuleGroup } from '../engine/rule';
import addressHidesWildcard from './address-hides-wildcard';
import duplicateListen from './duplicate-listen';
import fileNotIncluded from './file-not-included';
import invalidHostName from './invalid-host-name';
import mainSiteHidden from './main-site-hidden';
import missingPath from './missing-path';
import nameMissingOnHttps from './name-missing-on-https';
import redirectMissingSlash from './redirect-missing-slash';
import shadowedName from './shadowed-name';
import tlsNotEnabled from './tls-not-enabled';
import unexpectedRoute from './unexpected-route';
import unreachableVhost from './unreachable-vhost';

export const SERVING: RuleGroup = {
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
    redirectMissingSlash,
    unexpectedRoute,
    missingPath,
    unreachableVhost,
  ],
};
