import { placeOf } from '../../apache/arguments/call';
import { commentIndex } from '../../load/node-queries';
import { faultOf, refusalOf } from '../../load/refusals';
import { isUnknown } from '../../model/addresses';
import type { Model } from '../../model/model';
import { quote } from '../../text';
import { defineRule, problemsOf, type Report } from '../engine/rule';
import { inlineCommentOf, refusedAmong } from '../support/lines';
import { unknownProviders } from '../support/providers';
import { illogicalRequirements } from '../support/requirements';

function* ignoredAddresses({ vhosts, config }: Model): Generator<Report> {
  for (const { node, addresses } of vhosts.filter(
    (vhost) => vhost.addresses.length !== 1 || vhost.node.syntax.values.length !== 1,
  )) {
    const read = new Set(addresses.map(({ word }) => word));
    const comment = commentIndex(node);
    const word = node.args.find(
      (each, index) => !read.has(each) && !isUnknown(node, each) && (comment < 0 || index < comment),
    );
    if (!word || refusalOf(node, config)) continue;
    const result = addresses.length > 0 ? 'ignores it' : 'drops this vhost';
    yield {
      at: node,
      part: word,
      severity: 'warning',
      message: `${quote(word.value)} cannot be resolved to an address, so Apache ${result}; write one such as "*:80"`,
    };
  }
}

export default defineRule({
  id: 'invalid-arguments',
  severity: 'error',
  summary: 'A directive has the wrong number or kind of arguments',
  details:
    'Covers counts, flags, addresses, ports, macro uses regular expressions, expressions, and the values of the directives of core and the common modules. An address that parses but cannot resolve, such as *:http, is a warning: Apache starts without that vhost.',
  wrong: 'KeepAlive Yes',
  right: 'KeepAlive On',
  explainsUnreachable: true,
  *check({ config, model }) {
    yield* problemsOf(config, 'invalid-arguments');
    for (const line of config.keys.flatMap((key) => refusedAmong(config.all(key), config))) {
      const fault = faultOf(line, config);
      // These have rules of their own, which name the cause.
      if (!fault || inlineCommentOf(line, config) >= 0 || line.args.at(-1)?.quote === 'unclosed') continue;
      yield {
        at: line,
        part: placeOf(fault, line.source.text),
        message: fault.message,
        severity: fault.severity,
      };
    }
    yield* ignoredAddresses(model);
    yield* illogicalRequirements(config);
    yield* unknownProviders(config);
  },
});
