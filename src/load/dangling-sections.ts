import type { ClosingTag, Section } from '../../grammar/ast';
import { sameName } from '../../grammar/nesting';
import type { Node, Severity } from './config';
import type { Reading } from './reading';
import type { Source } from './source';
import type { TagChecks } from './tags';

/** Sections whose own text does not close them. A macro may open what other text closes; any other is a mistake. */
export class DanglingSections {
  private readonly sections = new Set<Node>();
  /** The section that the current file began in, which it cannot close. */
  private floor: Node | undefined;

  constructor(
    private readonly reading: Reading,
    private readonly tags: TagChecks,
  ) {}

  add(section: Node): void {
    this.sections.add(section);
  }

  /** Returns what `leaveFile` needs. */
  enterFile(): Node | undefined {
    const { floor } = this;
    this.floor = this.reading.section;
    return floor;
  }

  leaveFile(outerFloor: Node | undefined): void {
    this.closeDownTo(this.floor);
    this.floor = outerFloor;
  }

  /** For a tag that closes nothing in its own text. */
  closeBy(source: Source, tag: ClosingTag): void {
    const { section } = this.reading;
    if (section && this.canClose(section) && sameName(tag.written, `</${section.syntax.name}>`)) {
      this.sections.delete(section);
      this.reading.section = section.parent;
    } else {
      this.tags.stray(source, tag);
    }
  }

  /** A vhost that lacks its closing tag is one mistake, and the vhosts after it are not nested in it. */
  before(tag: Section): void {
    if (this.sections.size === 0 || !sameName(tag.name, 'virtualhost')) return;
    for (let open = this.reading.section; open && this.canClose(open); open = open.parent) {
      if (open.key === '<virtualhost') this.closeDownTo(open.parent);
    }
  }

  /** Reports those that are still open inside `outer`, and ends them. */
  closeDownTo(outer: Node | undefined, severity?: Severity): void {
    const { reading } = this;
    while (reading.section && reading.section !== outer && this.canClose(reading.section)) {
      this.sections.delete(reading.section);
      this.tags.unclosed(reading.section, severity);
      reading.section = reading.section.parent;
    }
  }

  private canClose(section: Node): boolean {
    return section !== this.floor && this.sections.has(section);
  }
}
