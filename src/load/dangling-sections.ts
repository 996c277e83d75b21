import type { ClosingTag, Section } from '../../grammar/config/ast';
import { sameName } from '../../grammar/config/nesting';
import type { Source } from '../source/source';
import type { Node, Severity } from './effective-config';
import type { LoadState } from './load-state';
import type { TagChecks } from './tags';

/** Sections whose own text does not close them. A macro may open what other text closes; any other is a mistake. */
export class DanglingSections {
  private readonly sections = new Set<Node>();
  /** The section that the current file began in, which it cannot close. */
  private floor: Node | undefined;

  constructor(
    private readonly state: LoadState,
    private readonly tags: TagChecks,
  ) {}

  add(section: Node): void {
    this.sections.add(section);
  }

  /** Returns what `leaveFile` needs. */
  enterFile(): Node | undefined {
    const { floor } = this;
    this.floor = this.state.section;
    return floor;
  }

  leaveFile(outerFloor: Node | undefined): void {
    this.closeDownTo(this.floor);
    this.floor = outerFloor;
  }

  /** For a tag that closes nothing in its own text. */
  closeBy(source: Source, tag: ClosingTag): void {
    const { section } = this.state;
    if (section && this.canClose(section) && sameName(tag.written, `</${section.syntax.name}>`)) {
      this.sections.delete(section);
      this.state.section = section.parent;
    } else {
      this.tags.stray(source, tag);
    }
  }

  /** A vhost that lacks its closing tag is one mistake, and the vhosts after it are not nested in it. */
  before(tag: Section): void {
    if (this.sections.size === 0 || !sameName(tag.name, 'virtualhost')) return;
    for (let open = this.state.section; open && this.canClose(open); open = open.parent) {
      if (open.key === '<virtualhost') this.closeDownTo(open.parent);
    }
  }

  /** Reports those that are still open inside `outer`, and ends them. */
  closeDownTo(outer: Node | undefined, severity?: Severity): void {
    const { state } = this;
    while (state.section && state.section !== outer && this.canClose(state.section)) {
      this.sections.delete(state.section);
      this.tags.unclosed(state.section, severity);
      state.section = state.section.parent;
    }
  }

  private canClose(section: Node): boolean {
    return section !== this.floor && this.sections.has(section);
  }
}
