import { moduleNamed } from '../../apache/modules';
import { lbMethodIn, type ProviderUse, providerUses } from '../../apache/providers';
import type { Config, Node } from '../../load/effective-config';
import { firstValue, titleOf } from '../../load/node-queries';
import { quote } from '../../text';
import { defineRule, type Report } from '../engine/rule';

const needs = (subject: string, module: string, outcome = 'Apache will not start'): string =>
  `${subject} needs mod_${module}, which is not loaded, so ${outcome}; add "LoadModule ${module}_module", or pass --module ${module} if it is built in`;

const isAbsent = ({ modules }: Config, module: string): boolean => modules.presence(module) === 'absent';

/** Apache reads the line for sure, and gets as far as its arguments. */
const isRead = (config: Config, { guard, facts }: Node): boolean =>
  guard.assumes.length === 0 && !facts?.modules.every((module) => isAbsent(config, module));

function* namedProviders(config: Config, { keys, nameIn, modules, otherwise }: ProviderUse): Generator<Report> {
  const lines = config.allOf(keys);
  if (lines.length === 0) return;
  const missing = new Map(Object.entries(modules).filter(([, module]) => isAbsent(config, module)));
  for (const { args } of config.all('<authnprovideralias')) missing.delete(args[1]?.value ?? '');
  for (const line of missing.size > 0 ? lines : []) {
    for (const [index, word] of line.args.entries()) {
      const module = missing.get(nameIn(word.value, index) ?? '');
      if (!module || !isRead(config, line)) continue;
      const message = needs(`${titleOf(line)} ${quote(word.value)}`, module, otherwise);
      yield { at: line, part: word, message, severity: otherwise ? 'warning' : undefined };
    }
  }
}

/** What mod_proxy_balancer looks for as it starts, though no line names it. */
function* balancerNeeds(config: Config): Generator<Report> {
  const loading = config.all('loadmodule').find((line) => moduleNamed(firstValue(line) ?? '') === 'proxy_balancer');
  if (!loading || !isRead(config, loading)) return;
  if (isAbsent(config, 'slotmem_shm')) yield { at: loading, message: needs('mod_proxy_balancer', 'slotmem_shm') };
  const member = config.all('balancermember').find((line) => isRead(config, line));
  if (!member || !isAbsent(config, 'lbmethod_byrequests')) return;
  const mayChoose = ({ args, unresolved }: Node): boolean => unresolved || args.some(({ value }) => lbMethodIn(value));
  if (!config.allOf(['proxyset', 'proxypass', 'proxypassmatch', '<proxy']).some(mayChoose)) {
    yield { at: member, message: needs('a balancer with no lbmethod', 'lbmethod_byrequests') };
  }
}

const head = `
LoadModule mpm_event_module modules/mod_mpm_event.so
LoadModule ssl_module modules/mod_ssl.so`;

export default defineRule({
  id: 'missing-module',
  severity: 'error',
  summary: 'A cache or provider comes from a module that is not loaded',
  details:
    'Covers shared-object caches, authentication providers, balancers and Dav, on 2.4 and only where every LoadModule line was read. CacheEnable is a warning, since Apache starts and caches nothing.',
  wrong: `${head}
SSLSessionCache shmcb:logs/sessions(512000)`,
  right: `${head}
LoadModule socache_shmcb_module modules/mod_socache_shmcb.so
SSLSessionCache shmcb:logs/sessions(512000)`,
  *check({ config, model }) {
    if (model.series !== '2.4' || !config.modules.isComplete) return;
    for (const use of providerUses()) yield* namedProviders(config, use);
    yield* balancerNeeds(config);
  },
});
