import type { Command } from 'commander';

export function addTranscodingCommands(_program: Command): void {}
