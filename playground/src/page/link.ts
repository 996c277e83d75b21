import { nameFault, type Question, type SiteFile, type State, VERSIONS } from '../state';

/** Links that people have shared must keep opening, so another encoding needs another prefix. */
const PREFIX = '#1.';
/** A short link can unpack to gigabytes. */
const MOST_BYTES = 16_000_000;

const through = (bytes: BlobPart, stream: GenericTransformStream): ReadableStream<Uint8Array> =>
  new Blob([bytes]).stream().pipeThrough(stream);

export async function fragmentOf(state: State): Promise<string> {
  const packed = await new Response(through(JSON.stringify(state), new CompressionStream('deflate-raw'))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(''));
  return PREFIX + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function sizeLimit(): TransformStream<Uint8Array, Uint8Array> {
  let total = 0;
  return new TransformStream({
    transform(chunk, controller): void {
      total += chunk.length;
      if (total > MOST_BYTES) throw new Error('too large');
      controller.enqueue(chunk);
    },
  });
}

const isText = (value: unknown): value is string => typeof value === 'string';
const isFile = (file: Partial<SiteFile> | null): boolean => isText(file?.name) && isText(file.text);

function isQuestion({ url, ip, host, client, method, sni, headers = {} }: Question): boolean {
  const optional = [ip, host ?? undefined, client, method, sni ?? undefined].filter((each) => each !== undefined);
  return [url, ...optional, ...Object.values(headers)].every(isText);
}

/** Undefined for anything but a whole state. */
export function parseState(json: string): State | undefined {
  try {
    const { files, served, apache, request } = JSON.parse(json) as State;
    if (files.length === 0 || files.length > 1_000 || !files.every(isFile)) return undefined;
    const names = files.map(({ name }) => name);
    if (names.some((name, index) => nameFault(name, names.slice(0, index)))) return undefined;
    const isWhole = isText(served) && ['', ...VERSIONS].includes(apache) && isQuestion(request);
    return isWhole ? { files, served, apache, request } : undefined;
  } catch {
    return undefined;
  }
}

export async function stateOf(fragment: string): Promise<State | undefined> {
  if (!fragment.startsWith(PREFIX)) return undefined;
  try {
    const binary = atob(fragment.slice(PREFIX.length).replaceAll('-', '+').replaceAll('_', '/'));
    const packed = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    const unpacked = through(packed, new DecompressionStream('deflate-raw')).pipeThrough(sizeLimit());
    return parseState(await new Response(unpacked).text());
  } catch {
    return undefined;
  }
}
