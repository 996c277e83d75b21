import type { RuleGroup } from '../engine/rule';
import internalError from './internal-error';
import limitExceeded from './limit-exceeded';
import notApacheConfig from './not-apache-config';
import unusedSuppression from './unused-suppression';

export const RUN: RuleGroup = {
  title: 'About the run itself',
  rules: [notApacheConfig, limitExceeded, internalError, unusedSuppression],
};
