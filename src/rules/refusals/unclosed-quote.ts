import type { Config, Node } from '../../load/effective-config';
import { firstValue } from '../../load/node-queries';
import { refusalOf } from '../../load/refusals';
import { quote } from '../../text';
import { defineRule } from '../engine/rule';
import { inlineCommentOf } from '../support/lines';

/** Expressions and filter commands have quoting rules of their own, and a lone quote is how 1.3 marks an ErrorDocument text, which later versions serve too. */
const mayHaveLoneQuote = (line: Node, { version }: Config): boolean =>
  /^(?:<if|<elseif|sslrequire|extfilterdefine)$/.test(line.key) ||
  (line.key === 'require' && firstValue(line) === 'expr') ||
  (line.key === 'errordocument' && (version.series === '1.3' || !/^(?:\/|\w+:\/\/)/.test(line.args[1]?.value ?? '')));

export default defineRule({
  id: 'unclosed-quote',
  severity: 'warning',
  summary: 'A quote is never closed',
  details:
    'The argument then runs to the end of the line, and takes in whatever else stands there. It is an error where that leaves the directive short of arguments.',
  wrong: 'DocumentRoot "/srv/www',
  right: 'DocumentRoot "/srv/www"',
  *check({ config }) {
    for (const line of config.irregular) {
      const word = line.args[line.args.length - 1];
      if (word?.quote !== 'unclosed' || inlineCommentOf(line, config) >= 0) continue;
      const refused = refusalOf(line, config) !== undefined;
      if (!refused && mayHaveLoneQuote(line, config)) continue;
      yield {
        at: line,
        part: word,
        severity: refused ? 'error' : 'warning',
        message: `the quote before ${quote(word.value)} is never closed, so the argument runs to the end of the line${refused ? ' and Apache will not start' : ''}; close it`,
      };
    }
  },
});
