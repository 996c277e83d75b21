import type { Directive, Section, Word } from '../../grammar/config/ast';
import type { DirectiveFacts } from '../apache/directives';
import type { Source } from '../source/source';
import type { Guard, Node } from './effective-config';

/** What all the lines with one name share. */
export interface LineKind {
  readonly key: string;
  readonly facts: DirectiveFacts | undefined;
  readonly lines: Node[];
}

const NO_CHILDREN: Node[] = [];

/** There may be a million, so it holds nothing that it can get from elsewhere. */
export class CompactNode implements Node {
  readonly key: string;
  children = NO_CHILDREN;

  constructor(
    readonly source: Source,
    readonly syntax: Directive | Section,
    private readonly lineKind: LineKind,
    readonly parent: CompactNode | undefined,
    readonly guard: Guard,
    readonly order: number,
    readonly unresolved: boolean,
  ) {
    this.key = lineKind.key;
  }

  get start(): number {
    return this.syntax.start;
  }

  get end(): number {
    return this.syntax.end;
  }

  get args(): readonly Word[] {
    return this.syntax.args;
  }

  get facts(): DirectiveFacts | undefined {
    return this.lineKind.facts;
  }

  adopt(child: Node): void {
    if (this.children === NO_CHILDREN) this.children = [child];
    else this.children.push(child);
  }

  /** An array that has grown keeps spare room, and a copy has none. */
  trim(): void {
    if (this.children.length > 1) this.children = this.children.slice();
  }
}
