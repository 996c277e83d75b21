import { canonicalIp } from '../apache/address-syntax';
import { append } from '../collections';
import { VhostLintError } from '../errors';
import { quote } from '../text';

/** The only source of name resolution. */
export class Hosts {
  private readonly ipsByName = new Map<string, string[]>();
  private readonly nameByIp = new Map<string, string>();

  /** `text` is in hosts-file syntax; `label` names the file in messages. */
  constructor(text = '', label = '') {
    for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
      const [written = '', ...names] = line.replace(/#.*/, '').trim().toLowerCase().split(/\s+/);
      if (written === '') continue;
      const ip = canonicalIp(written);
      if (!ip || !names[0]) {
        throw new VhostLintError(
          `${label}:${index + 1}: expected an IP address and then names, such as ${quote('192.0.2.1 example.com')}`,
        );
      }
      if (!this.nameByIp.has(ip)) this.nameByIp.set(ip, names[0]);
      for (const name of names) append(this.ipsByName, name, ip);
    }
  }

  ipsOf(name: string): readonly string[] {
    return [...new Set(this.ipsByName.get(name.replace(/\.$/, '')))];
  }

  nameOf(ip: string): string | undefined {
    return this.nameByIp.get(ip);
  }
}
