import { ErrorCodes, Message, type MessageStrategy, type MessageWriter } from 'vscode-languageserver/node';

type Stage = 'new' | 'running' | 'shut down';

/** Why a message is out of place, if it is. */
function refusalOf(stage: Stage, method: string): { code: number; message: string } | undefined {
  if (method === 'exit') return undefined;
  if (stage === 'shut down') return { code: ErrorCodes.InvalidRequest, message: 'the server has been shut down' };
  if (method === 'initialize')
    return stage === 'new' ? undefined : { code: ErrorCodes.InvalidRequest, message: 'initialize was already sent' };
  return stage === 'new' ? { code: ErrorCodes.ServerNotInitialized, message: 'initialize must come first' } : undefined;
}

/** Before `initialize` and after `shutdown`, requests are refused and notifications dropped. The library leaves that to us. */
export function lifecycle(writer: MessageWriter): MessageStrategy {
  let stage: Stage = 'new';
  return {
    handleMessage(message, next): void {
      const isCall = Message.isRequest(message) || Message.isNotification(message);
      const error = isCall ? refusalOf(stage, message.method) : undefined;
      if (!error) {
        if (Message.isRequest(message) && message.method === 'initialize') stage = 'running';
        if (Message.isRequest(message) && message.method === 'shutdown') stage = 'shut down';
        next(message);
      } else if (Message.isRequest(message)) {
        const response = { jsonrpc: '2.0', id: message.id, error };
        writer.write(response).catch(() => undefined);
      }
    },
  };
}
