import { defineRule, type Report } from '../engine/rule';

export const STOPPED = 'the check stopped here';

export const refusalReport = ({ at, message }: Pick<Report, 'at' | 'message'>): Report => ({
  at,
  message: `${STOPPED}: ${message}`,
});

export default defineRule({
  id: 'limit-exceeded',
  severity: 'error',
  summary: "The configuration is past one of vhost-lint's limits",
  details:
    'The limits are far above real use, and stop text that grows without end. The exit status is 2. See docs/limits.md.',
  wrong: `
Define A 0123456789abcdef0123456789abcdef
Define B \${A}\${A}\${A}\${A}\${A}\${A}\${A}\${A}\${A}\${A}\${A}\${A}\${A}\${A}\${A}\${A}
Define C \${B}\${B}\${B}\${B}\${B}\${B}\${B}\${B}\${B}\${B}\${B}\${B}\${B}\${B}\${B}\${B}
Define D \${C}\${C}\${C}\${C}\${C}\${C}\${C}\${C}\${C}\${C}\${C}\${C}\${C}\${C}\${C}\${C}
Define E \${D}\${D}\${D}\${D}\${D}\${D}\${D}\${D}\${D}\${D}\${D}\${D}\${D}\${D}\${D}\${D}`,
  right: 'Define A 0123456789abcdef0123456789abcdef',
  fatal: true,
  *check({ config: { refusal } }) {
    if (refusal) yield refusalReport(refusal);
  },
});
