import { dirname } from 'node:path';
import { type TextDocument, window, workspace } from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { isApache } from './language';
import { ROUTE, type RouteAnswer, type RouteQuestion } from './protocol';
import type { TraceView } from './trace-view';

function questionFor(document: TextDocument, url: string): RouteQuestion {
  const unsaved = workspace.textDocuments.filter(({ isDirty, isUntitled }) => isDirty || isUntitled);
  return {
    url,
    uri: document.uri.toString(),
    folder: workspace.getWorkspaceFolder(document.uri)?.uri.fsPath ?? dirname(document.uri.fsPath),
    unsaved: Object.fromEntries(unsaved.map((each) => [each.uri.toString(), each.getText()])),
  };
}

/** Asks for a URL, and shows what the configuration of the file in view does with it. */
export class RouteCommand {
  private lastUrl = 'http://example.com/';

  constructor(
    private readonly client: LanguageClient,
    private readonly view: TraceView,
  ) {}

  async run(): Promise<void> {
    const document = [window.activeTextEditor, ...window.visibleTextEditors].find(
      (editor) => editor && isApache(editor.document),
    )?.document;
    if (!document) {
      window.showInformationMessage('Open an Apache configuration or .htaccess file first, to route a URL through it.');
      return;
    }
    const input = window.createInputBox();
    input.title = `Route a URL through ${workspace.asRelativePath(document.uri)}`;
    input.value = this.lastUrl;
    input.onDidHide(() => input.dispose());
    input.onDidChangeValue(() => {
      input.validationMessage = undefined;
    });
    input.onDidAccept(async () => {
      this.lastUrl = input.value.trim();
      input.busy = true;
      const answer = await this.client
        .sendRequest<RouteAnswer>(ROUTE, questionFor(document, this.lastUrl))
        .catch((error: unknown) => ({ refusal: `vhost-lint failed: ${String(error)}` }));
      input.busy = false;
      if ('refusal' in answer) {
        // VS Code makes a link of "[text](command:...)" here, and a refusal may quote a file.
        input.validationMessage = answer.refusal.replaceAll('](', '] (');
        return;
      }
      input.hide();
      await this.view.show(answer.outline, answer.uris);
    });
    input.show();
  }
}
