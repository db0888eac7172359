import type { Session } from './session';

export function answerTopologyRequests(session: Session): void {
  void session;
}
