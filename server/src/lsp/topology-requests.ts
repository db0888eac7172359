import type { Snapshot } from '../build/snapshot';
import { topologyOf } from '../features/topology/describe';
import { settingsOf } from '../features/topology/editing/node-settings';
import { pinEdit, pinsForSlot, slotsForPin } from '../features/topology/editing/set-pin';
import { propertyEdit } from '../features/topology/editing/set-property';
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
  const snapshotOf = (file: string): Snapshot => service.openFiles.choiceFor(file).build.current();
  answer('dtk/nodeSettings', (file, { path }) => settingsOf(snapshotOf(file), path));
  answer('dtk/setProperty', (file, { path, name, value }) =>
    asOffer(session, propertyEdit(snapshotOf(file), path, name, value)),
  );
  answer('dtk/pinChoices', (file, about) =>
    'pin' in about ? slotsForPin(snapshotOf(file), about.pin) : pinsForSlot(snapshotOf(file), about.path, about.slot),
  );
  answer('dtk/setPin', (file, { path, slot, to }) => asOffer(session, pinEdit(snapshotOf(file), path, slot, to)));
  answer('dtk/nodeAt', async (file, { position }) =>
    kindOf(file) === 'devicetree' ? ((await service.subjectAt(file, position)) ?? null) : null,
  );
  answer('dtk/setStatus', (file, { path, isEnabled }) =>
    asOffer(session, statusEdit(service.openFiles.choiceFor(file).build.current(), path, isEnabled)),
  );
}
