import type { RuleGroup } from '../engine/rule';
import dnsNameInVhost from './dns-name-in-vhost';
import duplicateNameVirtualHost from './duplicate-name-virtual-host';
import ignoredOnIpVhost from './ignored-on-ip-vhost';
import mainDirectiveAfterVhost from './main-directive-after-vhost';
import missingServerName from './missing-server-name';
import mixedPorts from './mixed-ports';
import obsoleteNameVirtualHost from './obsolete-name-virtual-host';
import overriddenDirective from './overridden-directive';
import portNotListened from './port-not-listened';
import scatteredNameVirtualHost from './scattered-name-virtual-host';
import shadowedIpVhost from './shadowed-ip-vhost';
import shadowedServerPath from './shadowed-server-path';
import unusedNameVirtualHost from './unused-name-virtual-host';

export const MATCHING: RuleGroup = {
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
};
