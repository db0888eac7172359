import type { Command } from './command';

export const topology: Command = () => 0;
