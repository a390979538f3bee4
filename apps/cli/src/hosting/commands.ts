import type { Command } from 'commander';

export function addHostingCommands(_program: Command): void {}
