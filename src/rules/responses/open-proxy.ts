import { chosenHostsIn, goesToOtherHost, OTHER_HOST } from '../../analysis/responses/chosen-hosts';
import type { Prober } from '../../analysis/responses/prober';
import { enclosingVhost, isOn } from '../../load/node-queries';
import { proxyRequestsLine } from '../../response/mod-proxy';
import type { Site } from '../../response/site';
import { defineRule } from '../engine/rule';
import { describeRequest, describeResponse } from '../support/requests';
import { inEachSite, interestIn, type LineReport, oncePerLine } from '../support/sites';

const isLoopback = (ip: string): boolean => /^127\.|^::1$/.test(ip);

function* forwardProxies(site: Site, prober: Prober): Generator<LineReport> {
  const line = proxyRequestsLine(site.defaults);
  for (const { connection } of line && isOn(line) ? prober.entrancesOf(site) : []) {
    const { ip, port, fallback } = connection;
    const witness = { ip, port, host: OTHER_HOST, target: `http://${OTHER_HOST}/` };
    // The URI's host chooses the vhost, so only the default one is ever asked.
    const outcome = fallback === site.server && !isLoopback(ip) ? prober.always(witness, goesToOtherHost) : undefined;
    if (!line || !outcome) continue;
    const grant = outcome.acts.find(({ kind }) => kind === 'grant')?.line;
    yield {
      at: line,
      // What was not read may say who is let in, or hold a vhost that comes first.
      severity: site.leansOnDefaults && !(grant && enclosingVhost(grant)) ? 'info' : undefined,
      message: `"ProxyRequests On" lets anyone fetch any URL through this server${site.leansOnDefaults ? ', if this is the default site of its address' : ''}; ProxyPass does not need it, so turn it off, or limit it with Require in <Proxy *>`,
      witness,
    };
  }
}

function* chosenHosts(site: Site, prober: Prober): Generator<LineReport> {
  for (const [line, { request, outcome }] of chosenHostsIn(prober, site))
    yield {
      at: line,
      message: `the request chooses the host of this target: ${describeRequest(request)} ${describeResponse(outcome.response)}; end the host with a slash before anything that is filled in`,
      witness: request,
    };
}

export default defineRule({
  id: 'open-proxy',
  severity: 'warning',
  summary: 'Anyone can choose the host that a request is proxied or redirected to',
  details:
    "Either ProxyRequests is on with nobody kept out, or a capture from the path or query is filled in before the target's host has ended. ProxyRequests is only info where text that was not read may limit it.",
  wrong: 'RedirectMatch 301 ^/shop(.*)$ https://shop.example.com$1',
  right: 'RedirectMatch 301 ^/shop(/.*)$ https://shop.example.com$1',
  *check(context) {
    const switchedOn = context.config.all('proxyrequests').filter(isOn);
    yield* oncePerLine(inEachSite(context, { lines: switchedOn, keys: [], isInherited: true }, forwardProxies));
    yield* oncePerLine(
      inEachSite(context, interestIn(context, ['rewriterule', 'redirectmatch', 'proxypassmatch'], true), chosenHosts),
    );
  },
});
