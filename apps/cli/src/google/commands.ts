import type { Command } from 'commander';

export function addGoogleCommands(_program: Command): void {}
