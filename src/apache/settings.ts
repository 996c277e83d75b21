import type { Series } from './versions';

export interface SettingFacts {
  readonly name: string;
  readonly key: string;
  /** Only these versions have it. */
  readonly only?: Series;
  readonly defaults?: string | Readonly<Record<Series, string>>;
  /** Lines add up instead of replacing one another. */
  readonly repeats?: true;
  /** A vhost that has this directive does not inherit the setting either. */
  readonly replacedBy?: string;
}

const setting = (name: string, more: Omit<SettingFacts, 'name' | 'key'> = {}): SettingFacts => ({
  name,
  key: name.toLowerCase(),
  ...more,
});

/** What a vhost takes from the main server when it has none of its own. */
export const INHERITED_SETTINGS: readonly SettingFacts[] = [
  setting('DocumentRoot'),
  setting('ServerAdmin'),
  setting('ErrorLog'),
  setting('CustomLog', { repeats: true, replacedBy: 'transferlog' }),
  setting('TransferLog', { repeats: true, replacedBy: 'customlog' }),
  setting('LogLevel'),
  setting('SSLEngine'),
  setting('SSLCertificateFile', { repeats: true }),
  setting('SSLCertificateKeyFile', { repeats: true }),
  setting('SSLCertificateChainFile'),
  setting('SSLCACertificateFile'),
  setting('SSLProtocol'),
  setting('SSLCipherSuite'),
  setting('SSLVerifyClient'),
  setting('DirectoryIndex', { repeats: true }),
  setting('VirtualDocumentRoot'),
  setting('UseCanonicalName'),
  setting('ProxyRequests'),
  setting('Timeout', { defaults: { '1.3': '300', '2.2': '300', '2.4': '60' } }),
  setting('KeepAlive', { defaults: 'On' }),
  setting('KeepAliveTimeout', { defaults: { '1.3': '15', '2.2': '5', '2.4': '5' } }),
  setting('MaxKeepAliveRequests', { defaults: '100' }),
  setting('SendBufferSize', { defaults: '0' }),
  setting('ResourceConfig', { only: '1.3', defaults: 'conf/srm.conf' }),
  setting('AccessConfig', { only: '1.3', defaults: 'conf/access.conf' }),
];
