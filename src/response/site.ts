import { splitServerName } from '../apache/address-syntax';
import type { Node } from '../load/effective-config';
import { firstValue } from '../load/node-queries';
import type { Model } from '../model/model';
import type { Server } from '../model/servers';
import { toBytes } from '../patterns/bytes';
import { Layer, lastLine, Scope } from './scope';
import type { ServedFiles } from './served-files';

/** Stands for a document root that the files do not name. */
export const UNNAMED_ROOT = '/(DocumentRoot)';

const documentRootLine = lastLine('documentroot');
const recursionLine = lastLine('limitinternalrecursion');

/** One server, as the phases see it. Each module keeps what it works out from the lines. */
export class Site {
  readonly layer: Layer;
  /** Its own lines alone. */
  readonly own: Scope;
  /** What holds before any section is merged. */
  readonly defaults: Scope;
  readonly rootLine: Node | undefined;
  /** With no final slash. */
  readonly documentRoot: string;
  /** From `ServerName`. */
  readonly scheme: string | undefined;
  /** The port that it calls its own. On 2.x, a `ServerName` without one clears it. */
  readonly ownPort: number | undefined;
  readonly mostRedirects: number;
  readonly mostSubrequests: number;

  constructor(
    readonly model: Model,
    readonly server: Server,
    /** The main server, for a vhost. */
    readonly base: Site | undefined,
    readonly files: ServedFiles,
  ) {
    const { config } = model;
    const { lone } = files;
    this.layer = new Layer(config, undefined, lone ? [] : server.lines, undefined);
    this.own = new Scope(this.layer);
    this.defaults = base ? base.defaults.with(this.own) : this.own;
    this.rootLine = documentRootLine(this.defaults);
    const root = firstValue(this.rootLine);
    this.documentRoot = toBytes(lone?.root ?? (root ? config.serverPath(root) : UNNAMED_ROOT)).replace(/\/$/, '');
    const name = firstValue(server.nameLine);
    this.scheme = /^(https?):\/\//i.exec(name ?? '')?.[1]?.toLowerCase();
    const byAddress = server.addresses[0]?.port;
    if (model.series === '1.3') this.ownPort = server.port;
    else if (name) this.ownPort = splitServerName(name).port;
    else this.ownPort = typeof byAddress === 'number' ? byAddress : base?.ownPort;
    const [redirects, subrequests = redirects] = recursionLine(this.defaults)?.syntax.values ?? [];
    this.mostRedirects = Number(redirects) || 10;
    this.mostSubrequests = Number(subrequests) || 10;
  }

  /** The main server's text is not all here, so what distributions put there is taken for granted. */
  get leansOnDefaults(): boolean {
    return this.model.isPartial;
  }

  has(module: string): boolean {
    return this.model.config.modules.presence(module) !== 'absent';
  }
}
