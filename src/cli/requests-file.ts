import { type ParseError, parse } from 'jsonc-parser';
import { VhostLintError } from '../errors';
import { jsonFault } from '../json-fault';
import type { Model } from '../model/model';
import type { Workspace } from '../project/workspace';
import { checkedRequest } from '../routing/check-request';
import type { Request } from '../routing/request';
import { decode } from '../source/decode';
import { readStandardInput } from './terminal';

const ONE_A_LINE = 'put one request on each line';
/** The parser that finds the cause calls itself for each bracket. */
const LONGEST_EXAMINED = 2_000;

function whyNotJson(line: string): string {
  if (/\}\s*\r\s*\{/.test(line))
    return 'lines end in a carriage return (CR) alone; save the file with LF or CRLF line ends';
  if (line === '{') return `this request is spread over several lines; ${ONE_A_LINE}, as "jq -c ." does`;
  if (/\},$/.test(line)) return `this line ends in a comma; ${ONE_A_LINE}, with nothing between them`;
  const errors: ParseError[] = [];
  if (line[0] === '{' && line.length <= LONGEST_EXAMINED) parse(line, errors, { disallowComments: true });
  const fault = jsonFault(line, errors);
  return `this line is not a JSON object${fault ? `: ${fault.reason}` : ''}`;
}

function requestIn(line: string, model: Model): Request {
  if (/^\[\s*(?:[{\]]|$)/.test(line))
    throw new VhostLintError(`this is a JSON array; ${ONE_A_LINE}, as "jq -c '.[]'" does`);
  let value: unknown;
  try {
    value = JSON.parse(line);
  } catch {
    throw new VhostLintError(whyNotJson(line));
  }
  return checkedRequest(value, model);
}

/** One JSON request a line. `-` is standard input. Throws a VhostLintError with the line and cause of the first fault. */
export function readRequests(workspace: Workspace, file: string, model: Model): Request[] {
  const text = file === '-' ? decode(readStandardInput()).text : workspace.readText(workspace.resolve(file));
  return text.split('\n').flatMap((line, index) => {
    try {
      return line.trim() === '' ? [] : [requestIn(line.trim(), model)];
    } catch (error) {
      if (!(error instanceof VhostLintError)) throw error;
      throw new VhostLintError(`${file === '-' ? '(stdin)' : file}:${index + 1}: ${error.message}`);
    }
  });
}
