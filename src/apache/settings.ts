import type { Series } from './versions';

type Merging =
  /** A vhost's lines add up, and replace the main server's. */
  | 'own-list'
  /** A vhost's lines follow the main server's. */
  | 'both-lists'
  /** A vhost's first three lines replace the main server's first three, one for one. */
  | 'by-position'
  /** There is one line for TLS 1.3, and one for the rest. */
  | 'by-protocol'
  /** Levels for single modules add up, until a level for all resets them. */
  | 'by-module';

export interface SettingFacts {
  readonly name: string;
  readonly key: string;
  /** Only these versions have it. */
  readonly only?: Series;
  readonly defaults?: string | Readonly<Record<Series, string>>;
  /** How lines combine, where the last does not simply win. */
  readonly merges?: Merging;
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
  setting('CustomLog', { merges: 'own-list', replacedBy: 'transferlog' }),
  setting('TransferLog', { merges: 'own-list', replacedBy: 'customlog' }),
  setting('LogLevel', { merges: 'by-module' }),
  setting('SSLEngine'),
  setting('SSLCertificateFile', { merges: 'by-position' }),
  setting('SSLCertificateKeyFile', { merges: 'by-position' }),
  setting('SSLCertificateChainFile'),
  setting('SSLCACertificateFile'),
  setting('SSLProtocol'),
  setting('SSLCipherSuite', { merges: 'by-protocol' }),
  setting('SSLVerifyClient'),
  setting('DirectoryIndex', { merges: 'own-list' }),
  setting('VirtualDocumentRoot', { replacedBy: 'virtualdocumentrootip' }),
  setting('VirtualDocumentRootIP', { replacedBy: 'virtualdocumentroot' }),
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

const BY_KEY = new Map(
  [...INHERITED_SETTINGS, setting('SSLOpenSSLConfCmd', { merges: 'both-lists' })].map((facts) => [facts.key, facts]),
);

export const mergingOf = (key: string): Pick<SettingFacts, 'merges' | 'replacedBy'> => BY_KEY.get(key) ?? {};
