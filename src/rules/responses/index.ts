import type { RuleGroup } from '../engine/rule';
import { sayingWhatIsLeft } from '../support/sites';
import accessUndone from './access-undone';
import aliasDenied from './alias-denied';
import documentRootDenied from './document-root-denied';
import emptyBackreference from './empty-backreference';
import ignoredHtaccess from './ignored-htaccess';
import ignoredRewrite from './ignored-rewrite';
import leakedFilePath from './leaked-file-path';
import misreadPattern from './misread-pattern';
import neverMatches from './never-matches';
import openProxy from './open-proxy';
import overrideNotAllowed from './override-not-allowed';
import redirectLoop from './redirect-loop';
import rewriteLoop from './rewrite-loop';
import shadowedDirective from './shadowed-directive';
import slashMismatch from './slash-mismatch';

export const RESPONSES: RuleGroup = {
  title: 'What happens to a request once its vhost has it',
  rules: [
    shadowedDirective,
    neverMatches,
    misreadPattern,
    ignoredRewrite,
    ignoredHtaccess,
    overrideNotAllowed,
    documentRootDenied,
    aliasDenied,
    accessUndone,
    slashMismatch,
    emptyBackreference,
    leakedFilePath,
    openProxy,
    rewriteLoop,
    redirectLoop,
  ].map(sayingWhatIsLeft),
};
