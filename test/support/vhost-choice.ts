import { load } from '../../src';
import { open } from '../../src/project/open';
import { Workspace } from '../../src/project/workspace';
import { answerOf } from '../../src/report/route';
import { checkedRequest } from '../../src/routing/check-request';

/** As `load`, but `route` stops at the vhost, for the tests that ask about nothing else, a great many times. */
export function loadChoice(path, options) {
  const workspace = new Workspace(options);
  const opened = open(workspace, workspace.resolve(path));
  const route = (request) => answerOf(opened, opened.router.route(checkedRequest(request, opened.model)));
  return Object.assign(load(path, options), { route });
}
