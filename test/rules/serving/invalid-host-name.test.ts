import { vhost } from '../../support/helpers';
import { ruleCases } from '../cases';

ruleCases('invalid-host-name', {
  fires: { 'a Unicode name alone': [vhost('*:80', 'a.test', 'ServerAlias bücher.test'), 3] },
  quiet: {
    'a Unicode alias beside its ASCII form': vhost('*:80', 'xn--bcher-kva.test', 'ServerAlias bücher.test'),
    'a Unicode name beside its ASCII form': vhost('*:80', 'bücher.test', 'ServerAlias xn--bcher-kva.test'),
  },
});
