import { Command } from 'commander';
import { addAccountCommands } from './accounts/commands';
import { addAlbumCommands } from './albums/commands';
import { addDeviceCommands } from './devices/commands';
import { addEncodingCommands, addTranscodingCommands } from './encoding/commands';
import { addGoogleCommands } from './google/commands';
import { addHistoryCommands } from './history/commands';
import { addHostingCommands, addSettingCommands } from './hosting/commands';
import { addImportCommand } from './importing/commands';
import { addListeningCommands } from './listening/commands';
import { addPlaylistCommands } from './playlists/commands';
import { addEntryCommands } from './remote/commands';
import { addShareCommands } from './sharing/commands';
import { addSheetCommands } from './sheet/commands';
import { addSourceCommands } from './sources/commands';
import {
  addBrowseCommands,
  addExtrasCommands,
  addKeywordCommands,
  addTrackCommands,
} from './tracks/commands';
import { addBackupCommands, addTagWritingCommands, addUpkeepCommands } from './upkeep/commands';

const GROUPS: Record<string, ((program: Command) => void)[]> = {
  'Running:': [addHostingCommands, addSettingCommands, addAccountCommands],
  'Filling the library:': [addSourceCommands, addImportCommand, addEntryCommands],
  'Google:': [addGoogleCommands, addSheetCommands],
  'Finding and editing:': [
    addTrackCommands,
    addBrowseCommands,
    addAlbumCommands,
    addExtrasCommands,
    addKeywordCommands,
    addTagWritingCommands,
  ],
  'Listening:': [addPlaylistCommands, addListeningCommands, addShareCommands],
  'Encoding and devices:': [addTranscodingCommands, addDeviceCommands, addEncodingCommands],
  'History and upkeep:': [addHistoryCommands, addBackupCommands, addUpkeepCommands],
};

/** Each `commands` file only declares; its actions load on demand, which keeps `--help` quick. */
export function createProgram(version: string): Command {
  const program = new Command('ledgerline')
    .description(
      "A household's music library: Google Drive and local folders, kept in step with a Google Sheet.",
    )
    .version(version)
    .option('--json', 'print one JSON value on standard output')
    .option('--user <name>', 'act as this user instead of the first admin')
    .configureHelp({ showGlobalOptions: true })
    .exitOverride();
  for (const [heading, adders] of Object.entries(GROUPS)) {
    program.commandsGroup(heading);
    for (const add of adders) add(program);
  }
  // Asked for by name, it joins the last group and needs no heading of its own.
  return program.helpCommand(true);
}
