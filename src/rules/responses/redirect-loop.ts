import type { Loop } from '../../analysis/responses/loops';
import type { Evidence } from '../../analysis/responses/prober';
import type { Node } from '../../load/effective-config';
import { titleOf } from '../../load/node-queries';
import { urlOfRequest } from '../../routing/request';
import { defineRule, type RuleContext } from '../engine/rule';
import { loopsIn, uncheckedLines } from '../support/loops';
import { describeRequest } from '../support/requests';
import { type LineReport, oncePerLine } from '../support/sites';

const isBy = ({ outcome }: Evidence, kind: string): boolean => outcome.acts.some((act) => act.kind === kind);

function reportOf({ hops, lines, grows }: Loop, { place, router }: RuleContext): LineReport {
  const line = lines.reduce((first: Node, each) => (each.order < first.order ? each : first));
  const own = hops.find(({ outcome }) => outcome.acts.some((act) => act.line === line)) ?? (hops[0] as Evidence);
  const others = lines.filter((each) => each !== line);
  const { server } = router.route(own.request);
  const isInherited = server.node !== undefined && router.model.config.top.includes(line);
  const [how, remedy] = others[0]
    ? [`, by way of ${place(others[0])}`, 'add a condition to one of them']
    : hops.some((hop) => isBy(hop, 'slash'))
      ? [
          ', as Apache adds the final slash to a folder',
          'leave folders out, as "RewriteCond %{REQUEST_FILENAME} !-d" does',
        ]
      : isBy(own, 'index')
        ? [', by way of DirectoryIndex', 'use a RewriteRule that tests %{THE_REQUEST}']
        : isInherited
          ? [`, which the vhost at ${place(server)} inherits`, 'move it into the vhosts that need it']
          : ['', 'send it to a URL that is served, or add a condition'];
  return {
    at: line,
    message: `${describeRequest(own.request)} is redirected back to this ${titleOf(line)}${grows ? ', longer each time' : ''}${how}, so browsers give up; ${remedy}`,
    related: [
      ...others.map((each) => {
        const hop = hops.find(({ outcome }) => outcome.acts.some((act) => act.line === each)) ?? own;
        return { at: each, message: `this redirects ${urlOfRequest(hop.request)}` };
      }),
      ...(isInherited ? [{ at: server, message: 'this vhost inherits it' }] : []),
    ],
    rival: others[0],
    witness: own.request,
  };
}

export default defineRule({
  id: 'redirect-loop',
  severity: 'warning',
  summary: 'Redirects lead round in a circle',
  details:
    "Requests are followed as a browser would follow them: across vhosts, and through conditions, sections, .htaccess files, DirectoryIndex and DirectorySlash. A URL that grows for ever counts. An https URL is followed only to a vhost that speaks TLS, since TLS may end at a proxy. A lone .htaccess file must loop in a subfolder too, unless its RewriteBase or its folder's name puts it in the document root.",
  wrong: `
<VirtualHost *:80>
    ServerName example.com
    ServerAlias www.example.com
    Redirect permanent / http://www.example.com/
</VirtualHost>`,
  right: `
<VirtualHost *:80>
    ServerName example.com
    Redirect permanent / http://www.example.com/
</VirtualHost>
<VirtualHost *:80>
    ServerName www.example.com
</VirtualHost>`,
  *check(context) {
    const loops = loopsIn(context);
    yield* oncePerLine(loops.filter(({ isInternal }) => !isInternal).map((loop) => reportOf(loop, context)));
    yield* uncheckedLines(context);
  },
});
