import { moduleNamed, SUCCESSORS, versionsWith } from '../../apache/modules';
import { defineRule } from '../engine/rule';

export default defineRule({
  id: 'removed-module',
  severity: 'error',
  summary: 'LoadModule names a module that this version of Apache dropped',
  details:
    'The file is not there after an upgrade, so Apache will not start. Pass --apache 2.4 to check a configuration that was written for 2.2.',
  wrong: 'LoadModule disk_cache_module modules/mod_disk_cache.so',
  right: 'LoadModule cache_disk_module modules/mod_cache_disk.so',
  given: { apache: '2.4' },
  *check({ config, model: { series } }) {
    for (const line of config.all('loadmodule')) {
      const [identifier, file] = line.args;
      const module = moduleNamed(identifier?.value ?? '') ?? '';
      if (!versionsWith(module)?.every((each) => each < series) || line.guard.assumes.length > 0) continue;
      // A third party's module may have the same identifier, in a file of another name.
      if (file?.value.split(/[\\/]/).at(-1) !== `mod_${module}.so`) continue;
      const successor = SUCCESSORS[module];
      const remedy = successor ? `load ${successor} in its place` : 'remove the line';
      yield {
        at: line,
        part: identifier,
        message: `Apache ${series} has no mod_${module}, so it will not start; ${remedy}`,
      };
    }
  },
});
