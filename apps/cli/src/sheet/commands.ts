import type { Command } from 'commander';

export function addSheetCommands(_program: Command): void {}
