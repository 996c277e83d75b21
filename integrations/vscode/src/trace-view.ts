import {
  commands,
  type Disposable,
  EventEmitter,
  Range,
  ThemeColor,
  ThemeIcon,
  type TreeDataProvider,
  TreeItem,
  TreeItemCollapsibleState,
  Uri,
  window,
} from 'vscode';
import type { Outline, Tone } from '../../../src/report/outline';

const VIEW = 'vhost-lint.trace';

const ICONS: Readonly<Record<Tone | Outline['kind'], readonly [icon: string, colour?: string]>> = {
  served: ['pass', 'testing.iconPassed'],
  redirected: ['arrow-right', 'charts.blue'],
  failed: ['error', 'testing.iconFailed'],
  unknown: ['question', 'editorWarning.foreground'],
  request: ['globe'],
  possibility: ['question'],
  acted: ['circle-small-filled'],
  near: ['warning', 'editorWarning.foreground'],
  detail: ['circle-small', 'disabledForeground'],
  note: ['info', 'descriptionForeground'],
};

const forEditor = (text: string): string => text.replaceAll('with --path-map', 'with "pathMap" in .vhost-lint.json');

/** The panel with the last trace. Choosing a step selects its line. */
export class TraceView implements TreeDataProvider<Outline>, Disposable {
  private readonly changed = new EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly registration = window.registerTreeDataProvider(VIEW, this);
  private outline: readonly Outline[] = [];
  private uris: Readonly<Record<string, string>> = {};

  async show(outline: readonly Outline[], uris: Readonly<Record<string, string>>): Promise<void> {
    [this.outline, this.uris] = [outline, uris];
    this.changed.fire(undefined);
    await commands.executeCommand('setContext', 'vhost-lint.hasTrace', true);
    await commands.executeCommand(`${VIEW}.focus`);
  }

  getChildren(row?: Outline): Outline[] {
    return [...(row ? (row.children ?? []) : this.outline)];
  }

  getTreeItem({ kind, text, result, children, file, line, depth = 0 }: Outline): TreeItem {
    const label = '\u2003'.repeat(depth) + forEditor(result ? `${text} → ${result.summary}` : text);
    const { Expanded, None } = TreeItemCollapsibleState;
    const item = new TreeItem(label, children?.length ? Expanded : None);
    const [icon, colour] = ICONS[result?.tone ?? kind];
    item.iconPath = new ThemeIcon(icon, colour === undefined ? undefined : new ThemeColor(colour));
    item.tooltip = label;
    const uri = file === undefined ? undefined : this.uris[file];
    if (uri === undefined || line === undefined) return item;
    item.description = `${file}:${line}`;
    const selection = new Range(line - 1, 0, line - 1, Number.MAX_SAFE_INTEGER);
    item.command = {
      title: 'Show the line',
      command: 'vscode.open',
      arguments: [Uri.parse(uri), { selection, preserveFocus: true }],
    };
    return item;
  }

  dispose(): void {
    this.registration.dispose();
    this.changed.dispose();
  }
}
