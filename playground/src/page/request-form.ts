import type { Question } from '../state';
import { byId } from './dom';

const headersOf = (text: string): Record<string, string> =>
  Object.fromEntries(
    text
      .split('\n')
      .filter((line) => line.trim() !== '')
      .map((line) => line.split(':'))
      .map(([name = '', ...value]) => [name.trim(), value.join(':').trim()]),
  );

/** The URL, and how it is asked for. */
export class RequestForm {
  private readonly form = byId('request', HTMLFormElement);
  private readonly url = byId('url', HTMLInputElement);
  private readonly method = byId('method', HTMLInputElement);
  private readonly ip = byId('ip', HTMLInputElement);
  private readonly client = byId('client', HTMLInputElement);
  private readonly sni = byId('sni', HTMLInputElement);
  private readonly headers = byId('headers', HTMLTextAreaElement);
  private readonly noHost = byId('no-host', HTMLInputElement);
  private readonly noSni = byId('no-sni', HTMLInputElement);

  constructor(onChange: () => void) {
    this.form.addEventListener('input', () => {
      this.summarise();
      onChange();
    });
    this.form.addEventListener('submit', (event) => event.preventDefault());
  }

  get question(): Question {
    const given = ({ value }: HTMLInputElement): string | undefined => value.trim() || undefined;
    return {
      url: this.url.value,
      method: given(this.method),
      ip: given(this.ip),
      client: given(this.client),
      headers: this.headers.value.trim() ? headersOf(this.headers.value) : undefined,
      host: this.noHost.checked ? null : undefined,
      sni: this.noSni.checked ? null : given(this.sni),
    };
  }

  set question({ url, method, ip, client, headers = {}, host, sni }: Question) {
    this.url.value = url;
    this.method.value = method ?? '';
    this.ip.value = ip ?? '';
    this.client.value = client ?? '';
    this.sni.value = sni ?? '';
    this.noSni.checked = sni === null;
    this.noHost.checked = host === null;
    this.headers.value = Object.entries(headers)
      .map(([name, value]) => `${name}: ${value}`)
      .join('\n');
    this.summarise();
  }

  /** What is folded away still shapes the answer, so it is named. */
  private summarise(): void {
    const { method, ip, client, headers = {}, host, sni } = this.question;
    const parts = [
      method,
      ip && `to ${ip}`,
      client && `from ${client}`,
      ...Object.keys(headers),
      host === null && 'no Host',
      sni === null ? 'no SNI' : sni && `SNI ${sni}`,
    ];
    byId('request-summary', HTMLElement).textContent = parts.filter(Boolean).join(', ');
  }
}
