import type { RuleGroup } from '../engine/rule';
import continuedComment from './continued-comment';
import encoding from './encoding';
import ignoredText from './ignored-text';
import inlineComment from './inline-comment';
import invalidArguments from './invalid-arguments';
import misplacedDirective from './misplaced-directive';
import missingInclude from './missing-include';
import missingModule from './missing-module';
import missingStaplingCache from './missing-stapling-cache';
import removedModule from './removed-module';
import syntaxError from './syntax-error';
import unclosedQuote from './unclosed-quote';
import undefinedVariable from './undefined-variable';
import unknownDirective from './unknown-directive';
import unreadInclude from './unread-include';

export const REFUSALS: RuleGroup = {
  title: 'What Apache refuses or misreads',
  rules: [
    syntaxError,
    misplacedDirective,
    missingInclude,
    invalidArguments,
    unknownDirective,
    missingModule,
    removedModule,
    missingStaplingCache,
    encoding,
    inlineComment,
    unclosedQuote,
    ignoredText,
    continuedComment,
    undefinedVariable,
    unreadInclude,
  ],
};
