import { refusalOf } from '../../load/refusals';
import { quote } from '../../text';
import { defineRule, problemsOf } from '../engine/rule';
import { inlineCommentOf } from '../support/lines';

export default defineRule({
  id: 'ignored-text',
  severity: 'warning',
  summary: 'Apache drops some text without a word',
  details:
    'Whatever follows a tag, or the On or Off of a flag, is thrown away. So is the last line of a file, if it comes right after a Use and has no line end. A comment there does no harm and is not reported, but for the few tags where it is a syntax-error.',
  wrong: `
<VirtualHost *:80> ServerName www.example.com
</VirtualHost>`,
  right: `
<VirtualHost *:80>
    ServerName www.example.com
</VirtualHost>`,
  *check({ config }) {
    yield* problemsOf(config, 'ignored-text');
    for (const line of config.all(''))
      yield {
        at: line,
        message: 'this line starts with an empty quoted word, so Apache drops all of it; remove the quotes',
      };
    if (config.version.series !== '2.4') return;
    for (const key of config.keys) {
      const lines = config.all(key);
      if (lines[0]?.facts?.count !== 'flag') continue;
      for (const line of lines) {
        const word = line.args[1];
        if (!word || word.value[0] === '#' || inlineCommentOf(line, config) >= 0 || refusalOf(line, config)) continue;
        yield {
          at: line,
          part: word,
          message: `${line.facts?.name} reads only its first argument, so ${quote(word.value)} is dropped; remove it`,
        };
      }
    }
  },
});
