import { commands, type ExtensionContext, type TextDocument, workspace } from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { isApache, LANGUAGES, recogniseFiles } from './language';
import { RouteCommand } from './route-command';
import { TraceView } from './trace-view';

let client: LanguageClient | undefined;

export function activate(context: ExtensionContext): void {
  // As a module, the server runs on VS Code's own Node.
  const server = { module: context.asAbsolutePath('dist/server.js'), transport: TransportKind.stdio };
  const documentSelector = LANGUAGES.flatMap((language) =>
    ['file', 'untitled'].map((scheme) => ({ language, scheme })),
  );
  const created = new LanguageClient('vhost-lint', 'vhost-lint', server, { documentSelector });
  client = created;

  function startFor(document: TextDocument): void {
    // The client shows its own failure to start.
    if (isApache(document) && created.needsStart()) created.start().catch(() => undefined);
  }

  const view = new TraceView();
  const route = new RouteCommand(created, view);
  context.subscriptions.push(
    view,
    commands.registerCommand('vhost-lint.route', () => route.run()),
    workspace.onDidOpenTextDocument(startFor),
    ...recogniseFiles(),
  );
  workspace.textDocuments.forEach(startFor);
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
