import { quote } from '../../text';
import type { Type } from './call';
import { refuse, remedyAmong, words } from './types';

/** The last two are mod_dav's. */
const METHODS = `GET HEAD POST PUT DELETE OPTIONS PATCH CONNECT TRACE PROPFIND PROPPATCH MKCOL COPY MOVE LOCK UNLOCK
  VERSION-CONTROL CHECKOUT UNCHECKOUT CHECKIN UPDATE LABEL REPORT MKWORKSPACE MKACTIVITY BASELINE-CONTROL MERGE
  BIND SEARCH`;

const REGISTERING = ['registerhttpmethod', '<limit', '<limitexcept', 'script'];

/** An HTTP method that the server knows. Other lines and modules can teach it more. */
export const method: Type = (value, call) => {
  const names = words(METHODS);
  if (names.includes(value)) return undefined;
  const { around } = call;
  if (!around.isInHtaccess() && REGISTERING.some((key) => around.declares(key, value))) return undefined;
  if (names.includes(value.toUpperCase())) return refuse(value, call, `did you mean ${quote(value.toUpperCase())}?`);
  if (!/^\w[\w-]*$/.test(value)) return refuse(value, call, 'write methods such as GET POST, with spaces between them');
  if (around.thirdParties() !== 'none') return undefined;
  return refuse(value, call, remedyAmong(value, [...names.slice(0, 7), 'one named in RegisterHttpMethod']));
};
