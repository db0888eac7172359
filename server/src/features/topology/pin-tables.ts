import type { Context } from '../../rules/context';
import type { PinTables } from './topology';

export function pinTablesOf(context: Context): PinTables {
  void context;
  return { ports: [], connectors: [], undecoded: [] };
}
