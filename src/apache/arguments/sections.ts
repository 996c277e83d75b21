import { quote } from '../../text';
import { vhostAddress } from './addresses';
import type { Check, Table } from './call';
import { each, judge, judgeEach } from './checks';
import { condition, pattern } from './languages';
import { method } from './methods';

const pathSection: Check = (call) => {
  const { name, key, args, series } = call;
  const isMatch = key.endsWith('match');
  const tilde = args[0]?.value === '~' && (!isMatch || key === '<directorymatch') ? 1 : 0;
  const word = args[tilde + 1];
  if (word && series !== '1.3') {
    return { word, message: `${name}> takes one path, and ${quote(word.value)} is a second; quote a path with spaces` };
  }
  return tilde || isMatch ? judge(args[tilde], pattern, call) : undefined;
};

const conditionalSection: Check = (call) => {
  const [first, word] = call.args;
  if (!word) return judge(first, condition, call);
  return {
    word,
    message: `${call.name}> takes one argument, so ${quote(word.value)} is one too many; put the whole condition in double quotes`,
  };
};

/** The server's own files may name any method, which Apache then learns. An .htaccess is read too late for that. */
const limitSection: Check = (call) => {
  const word = call.key === '<limit' ? call.args.find(({ value }) => value === 'TRACE') : undefined;
  if (word) return { word, message: '<Limit> cannot control "TRACE"; remove it, and use "TraceEnable Off"' };
  return call.around.isInHtaccess() ? judgeEach(call.args, method, call) : undefined;
};

export const coreSections = (): Table => ({
  '<VirtualHost': each(vhostAddress),
  '<Directory <DirectoryMatch <Location <LocationMatch <Files <FilesMatch': pathSection,
  '<If <ElseIf': conditionalSection,
  '<Limit <LimitExcept': limitSection,
});
