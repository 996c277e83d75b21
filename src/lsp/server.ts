import {
  CodeActionKind,
  type Connection,
  createConnection,
  DidChangeWatchedFilesNotification,
  StreamMessageReader,
  StreamMessageWriter,
  TextDocumentSyncKind,
  TextDocuments,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { version } from '../../package.json';
import type { ReadOptions } from '../project/options';
import { Analysis } from './analysis';
import { diagnosticsFor, quickFixesFor } from './diagnostics';
import { lifecycle } from './lifecycle';
import { definitionsAt, hoverAt } from './navigation';
import { pathOf } from './positions';

/** Long enough for the keystrokes that came in during one run to be linted together in the next. */
const SETTLE_MS = 5;

/** An editor's own extension may add requests to the connection. */
export function startServer(options: ReadOptions): Connection {
  const [reader, writer] = [new StreamMessageReader(process.stdin), new StreamMessageWriter(process.stdout)];
  const connection = createConnection(reader, writer, { messageStrategy: lifecycle(writer) });
  const documents = new TextDocuments(TextDocument);
  const analysis = new Analysis(options);
  let timer: NodeJS.Timeout | undefined;
  let canWatch = false;
  let isShutDown = false;

  function publishSoon(): void {
    clearTimeout(timer);
    timer = setTimeout(() => {
      for (const { uri, version } of documents.all())
        connection.sendDiagnostics({ uri, version, diagnostics: diagnosticsFor(analysis, pathOf(uri)) });
    }, SETTLE_MS);
  }

  function readDiskAgain(): void {
    analysis.forgetFiles();
    publishSoon();
  }

  connection.onInitialize(({ capabilities }) => {
    canWatch = capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
    return {
      serverInfo: { name: 'vhost-lint', version },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        definitionProvider: true,
        hoverProvider: true,
        codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
      },
    };
  });
  connection.onInitialized(() => {
    const watchers = [{ globPattern: '**/*.{conf,load}' }, { globPattern: '**/.{htaccess,vhost-lint.json}' }];
    if (canWatch)
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => undefined);
  });
  connection.onShutdown(() => {
    isShutDown = true;
    clearTimeout(timer);
  });
  reader.onClose(() => process.exit(isShutDown ? 0 : 1));
  connection.onDidChangeWatchedFiles(readDiskAgain);
  documents.onDidSave(readDiskAgain);
  documents.onDidChangeContent(({ document }) => {
    analysis.setText(pathOf(document.uri), document.getText());
    publishSoon();
  });
  documents.onDidClose(({ document: { uri } }) => {
    analysis.setText(pathOf(uri), undefined);
    connection.sendDiagnostics({ uri, diagnostics: [] });
    publishSoon();
  });
  connection.onDefinition(({ textDocument, position }) => definitionsAt(analysis, pathOf(textDocument.uri), position));
  connection.onHover(({ textDocument, position }) => hoverAt(analysis, pathOf(textDocument.uri), position));
  connection.onCodeAction(({ textDocument: { uri }, range }) => quickFixesFor(analysis, pathOf(uri), uri, range));
  documents.listen(connection);
  connection.listen();
  return connection;
}
