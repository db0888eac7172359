import { topologyOf } from '../features/topology/describe';
import { statusEdit } from '../features/topology/set-status';
import { kindOf } from '../project/file-kind';
import { answererOf, asOffer, type Session } from './session';

export function answerTopologyRequests(session: Session): void {
  const { service } = session;
  const answer = answererOf(session);
  // It does not wait for Kconfig. The client hears when that has been read, and asks again.
  answer('dtk/topology', (file) => {
    const { build } = service.openFiles.choiceFor(file);
    if (!build.current().hasBoard) return { refusal: 'A topology needs a board. Select one first.' };
    if (!build.kconfig.isRead) session.turnTo(file);
    return topologyOf(build, service.diagnose(file));
  });
  answer('dtk/nodeAt', async (file, { position }) =>
    kindOf(file) === 'devicetree' ? ((await service.subjectAt(file, position)) ?? null) : null,
  );
  answer('dtk/setStatus', (file, { path, isEnabled }) =>
    asOffer(session, statusEdit(service.openFiles.choiceFor(file).build.current(), path, isEnabled)),
  );
}
