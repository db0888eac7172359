/** What can be said of a file that has no base tree under it. Each finding takes the code that it would have in a full tree. */
import type { DevicetreeRule } from '../../rule';
import { busFindings, registerFindings } from './addresses';
import { fragmentFindings, isLoaderData } from './fragments';
import { propertyFindings } from './properties';

export const withoutBase: DevicetreeRule = {
  code: 'invalid-value',
  // A binding or a schema may know more.
  givesWayTo: (earlier, own) => earlier.code === own.code,
  *check(context, nodes) {
    if (!context.lacksBase) return;
    for (const node of nodes.all.filter((each) => !isLoaderData(each)))
      for (const find of [propertyFindings, registerFindings, busFindings]) yield* find(context, node);
    yield* fragmentFindings(context);
  },
};
