import type { Server } from '../model/servers';
import type { Opened } from '../project/open';
import { editPlace, originPlace } from '../source/locate';
import type { FileSpan, Span } from '../source/source';
import type { Place } from './types';

export const placeIn = (showPath: (path: string) => string, { source, start }: FileSpan): Place => ({
  file: showPath(source.path),
  line: source.position(start).line,
});

export const linePlace = ({ workspace }: Opened, span: Span): Place => placeIn(workspace.showPath, editPlace(span));

/** Undefined for the main server. */
export const serverPlace = ({ workspace }: Opened, { node }: Server): Place | undefined =>
  node && placeIn(workspace.showPath, originPlace(node));

export const placeText = (place: Partial<Place> | undefined): string =>
  place?.file === undefined ? '' : `${place.file}:${place.line}`;
