// Which names a scan passes over without being told to.

/** Thumbnails and resource forks. They copy the names of audio files, but never are any. */
const CLUTTER = /^(\._.*|@eaDir|\.?@__thumb|__MACOSX|\.AppleDouble|\.wd_tv|\.wdmc)$/is;

/** Where NAS boxes and operating systems keep deleted files, snapshots and their own data. */
const SYSTEM_FOLDER =
  /^([#@]recycle|\$RECYCLE\.BIN|[#~]snapshot|@Recently-Snapshot|@(sharesnap|Transcode|tmp|SynologyDrive|SynoResource)|lost\+found|found\.\d{3}|System Volume Information|Network Trash Folder|Temporary Items)$/i;

/** Programs hide their files behind a dot and a word. Music begins with an ellipsis or a calibre, as in ".38". */
const HIDDEN = /^\.[a-z@#$~_]/i;

export const NO_MEDIA_FILE = '.nomedia';
export const IGNORE_FILE = '.ndignore';

export function isClutter(name: string): boolean {
  return CLUTTER.test(name);
}

export function isSystemFolder(name: string): boolean {
  return SYSTEM_FOLDER.test(name);
}

export function isHiddenName(name: string): boolean {
  return HIDDEN.test(name) || isSystemFolder(name) || isClutter(name);
}

/** A file that says what to skip in its folder. */
export function isIgnoreMarker(name: string): boolean {
  return name === NO_MEDIA_FILE || name === IGNORE_FILE;
}
