import {
  childPath,
  folderOf,
  IGNORE_FILE,
  invalid,
  isClutter,
  isHiddenName,
  isSystemFolder,
  messageOf,
  nameOf,
  NO_MEDIA_FILE,
  quoted,
} from '@ledgerline/domain';
import ignore, { type Ignore } from 'ignore';
import { decodeText } from '../text/decode-text';

export const MAX_IGNORE_FILE_BYTES = 64 * 1024;
const MAX_PATTERNS = 1000;
const MAX_PATTERN_LENGTH = 1000;
/** Each further one multiplies the time that a pattern can take over a name. */
const MAX_WILDCARDS = 6;

/** Ends a pattern and a path alike, so that asking for a folder does not ask for the hidden ones inside it. */
const PATH_END = '\u0003';

interface Patterns {
  /** The folder that they are relative to. */
  folder: string;
  matcher: Ignore;
  /** Where they were written, for a reason. */
  origin: string;
}

/** What a folder says about itself. */
export interface Markers {
  hasNoMedia: boolean;
  /** The bytes of its ignore file, if it has one. */
  ignoreFile?: Uint8Array;
}

/** Leaves out blank lines and comments, and refuses what cannot be matched in good time. */
export function checkedPatterns(lines: readonly string[]): string[] {
  const patterns = lines.filter((line) => line.trim() !== '' && !line.startsWith('#'));
  if (patterns.length > MAX_PATTERNS) throw invalid(`There may be at most ${MAX_PATTERNS} patterns.`);
  for (const pattern of patterns) {
    const fault = faultOf(pattern);
    if (fault) throw invalid(`The pattern ${quoted(pattern)} ${fault}.`);
  }
  return patterns.map((pattern) => pattern.normalize('NFC'));
}

export function ignoreFileTooLarge(): Error {
  return invalid(`its ${IGNORE_FILE} is larger than ${MAX_IGNORE_FILE_BYTES / 1024} KiB`);
}

function patternsIn(ignoreFile: Uint8Array): string[] {
  try {
    return checkedPatterns(decodeText(ignoreFile).split('\n'));
  } catch (error) {
    throw invalid(`its ${IGNORE_FILE} cannot be used. ${messageOf(error)}`);
  }
}

function faultOf(pattern: string): string | null {
  if (pattern.length > MAX_PATTERN_LENGTH) return `is longer than ${MAX_PATTERN_LENGTH} characters`;
  if (/[\0\r\n]|\p{Surrogate}/u.test(pattern)) return 'is not one line of text';
  if ((pattern.match(/\*+/g)?.length ?? 0) > MAX_WILDCARDS) return `has more than ${MAX_WILDCARDS} wildcards`;
  try {
    matcherOf([pattern]).test('name');
    return null;
  } catch {
    return 'cannot be read; check its brackets and backslashes';
  }
}

function matcherOf(patterns: readonly string[]): Ignore {
  // On Drive a folder may be named "..".
  return ignore({ allowRelativePaths: true }).add(patterns);
}

/** What to skip in one folder of a source. The source's patterns come first, then the nearest ignore file's. */
export class IgnoreRules {
  private constructor(
    private readonly ofSource: Patterns | null,
    /** What the source's patterns ask for by name. A mere `!*` must not bring back snapshots and the trash. */
    private readonly askedFor: Ignore | null,
    private readonly ofFolders: readonly Patterns[],
  ) {}

  static of(patterns: readonly string[] = []): IgnoreRules {
    const named = patterns.filter((one) => /^!(.*\/)?[^*/]+\/?$/.test(one)).map((one) => one.slice(1));
    return new IgnoreRules(
      patterns.length > 0 ? { folder: '', matcher: matcherOf(patterns), origin: 'the source' } : null,
      named.length > 0
        ? matcherOf(named.map((one) => one.replace(/\/?$/, PATH_END)).map(withEscapedLead))
        : null,
      [],
    );
  }

  /** Why a file or folder of this folder is skipped, or null. */
  reasonToSkip(path: string, isFolder: boolean): string | null {
    const name = nameOf(path);
    if (isHiddenName(name) && !this.isAskedFor(path))
      return isSystemFolder(name) ? 'it is a system folder' : 'its name marks it as hidden';
    for (const { folder, matcher, origin } of this.ofSource
      ? [this.ofSource, ...this.ofFolders]
      : this.ofFolders) {
      const relative = path.slice(folder === '' ? 0 : folder.length + 1).normalize('NFC');
      const { ignored, unignored, rule } = matcher.test(isFolder ? `${relative}/` : relative);
      if (ignored) return `it matches ${quoted(rule?.pattern ?? '')} of ${origin}`;
      if (unignored) return null;
    }
    return null;
  }

  /** Whether a path is skipped for what its names alone say, whatever ignore files lie along it. */
  skipsByName(path: string, isFolder: boolean): boolean {
    if (path === '') return false;
    return (
      isClutter(nameOf(path)) ||
      this.reasonToSkip(path, isFolder) !== null ||
      this.skipsByName(folderOf(path), true)
    );
  }

  /** The rules inside a folder, or why all of it is skipped. A source's own folder was chosen, so it never is. */
  inside(folder: string, { hasNoMedia, ignoreFile }: Markers): IgnoreRules | string {
    if (!hasNoMedia && !ignoreFile) return this;
    const maySkip = folder !== '' && !this.isAskedFor(folder);
    if (hasNoMedia && maySkip) return `it holds a ${NO_MEDIA_FILE} file`;
    if (!ignoreFile) return this;
    if (ignoreFile.length > MAX_IGNORE_FILE_BYTES) throw ignoreFileTooLarge();
    const patterns = patternsIn(ignoreFile);
    if (patterns.length === 0) return maySkip ? `it holds an empty ${IGNORE_FILE} file` : this;
    const own = { folder, matcher: matcherOf(patterns), origin: childPath(folder, IGNORE_FILE) };
    return new IgnoreRules(this.ofSource, this.askedFor, [own, ...this.ofFolders]);
  }

  private isAskedFor(path: string): boolean {
    return this.askedFor?.ignores(path.normalize('NFC') + PATH_END) ?? false;
  }
}

/** After its `!` is taken off, a pattern may begin with what would make it a comment or a negation. */
function withEscapedLead(pattern: string): string {
  return pattern.replace(/^[#!]/, '\\$&');
}
