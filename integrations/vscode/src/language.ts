import { type Disposable, languages, Range, type TextDocument, workspace } from 'vscode';
import { looksLikeApache } from '../../../src/source/recognise';

/** Ours, and the one that some other extensions give Apache's files. */
export const LANGUAGES = ['apacheconf', 'apache'];
/** What VS Code takes a `.conf` file for, or one with no extension. */
const GUESSES = ['properties', 'ini', 'plaintext'];
const NAME = /\.(?:conf|load|vhost|htaccess)$|\/(?:sites-(?:available|enabled)|vhosts?(?:\.d)?)\/[^/]+$/i;
const HEAD = new Range(0, 0, 1000, 0);

export const isApache = ({ languageId }: TextDocument): boolean => LANGUAGES.includes(languageId);

/** Many programs have `.conf` files, so Apache's are told by their content, as the command tells them. */
export function recogniseFiles(): Disposable[] {
  // Each is claimed once, so that a language chosen by hand afterwards stays.
  const claimed = new WeakSet<TextDocument>();

  function claim(document: TextDocument): void {
    if (isApache(document)) claimed.add(document);
    if (claimed.has(document) || !GUESSES.includes(document.languageId) || !NAME.test(document.uri.path)) return;
    if (!looksLikeApache(document.getText(HEAD))) return;
    claimed.add(document);
    languages.setTextDocumentLanguage(document, 'apacheconf');
  }

  workspace.textDocuments.forEach(claim);
  return [workspace.onDidOpenTextDocument(claim), workspace.onDidChangeTextDocument(({ document }) => claim(document))];
}
