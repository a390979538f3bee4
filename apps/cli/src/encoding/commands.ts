import type { Command } from 'commander';

export function addEncodingCommands(_program: Command): void {}
