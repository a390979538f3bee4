import type { AudioFile } from '../reading/audio-file';
import { ascii } from '../reading/bytes';
import { MAX_VALUE_BYTES } from '../reading/tag-block';
import type { ByteCursor } from '../tags/vorbis-comments';

export const HEADER_BYTES = 27;
export const FULL_SEGMENT = 255;
const LONGEST_HEADER = HEADER_BYTES + 255;
const PAGE_HEADER_SHARE = 1.02;

export interface OggPage {
  serial: number;
  opensStream: boolean;
  /** The count of samples so far; 0 or -1 on header pages, and -1 where no packet ends. */
  granule: number;
  segments: Buffer;
  /** Where the page's body lies. */
  start: number;
  end: number;
}

export function parsePage(bytes: Buffer, position: number): OggPage | null {
  if (bytes.length < HEADER_BYTES || ascii(bytes, 0, 5) !== 'OggS\0') return null;
  const segments = bytes.subarray(HEADER_BYTES, HEADER_BYTES + bytes.readUInt8(26));
  const start = position + HEADER_BYTES + segments.length;
  return {
    serial: bytes.readUInt32LE(14),
    opensStream: (bytes.readUInt8(5) & 2) !== 0,
    granule: Number(bytes.readBigInt64LE(6)),
    segments,
    start,
    end: segments.reduce((sum, length) => sum + length, start),
  };
}

export async function pageAt(file: AudioFile, position: number): Promise<OggPage | null> {
  return parsePage(await file.read(position, LONGEST_HEADER), position);
}

/** The whole pages that start in the last `length` bytes of the file, but not before `earliest`. */
export async function lastPages(file: AudioFile, earliest: number, length: number): Promise<OggPage[]> {
  const from = Math.max(earliest, file.size - length);
  const tail = await file.read(from, length);
  const pages: OggPage[] = [];
  for (let at = tail.indexOf('OggS'); at >= 0;) {
    const page = parsePage(tail.subarray(at, at + LONGEST_HEADER), from + at);
    if (page && page.end <= file.size) pages.push(page);
    at = tail.indexOf('OggS', page ? page.end - from : at + 1);
  }
  return pages;
}

/** Reads the packets of one stream in turn, from the one after its opening page. */
export class OggPackets implements ByteCursor {
  private nextSegment: number;
  private at: number;
  /** What is left of the packet on this page. */
  private available = 0;
  private continues = true;
  private skipped = 0;

  constructor(
    private readonly file: AudioFile,
    private page: OggPage,
  ) {
    this.at = page.end;
    this.nextSegment = page.segments.length;
  }

  skip(length: number): void {
    this.skipped += length;
  }

  async take(length: number): Promise<Buffer> {
    await this.passSkipped();
    if (length > MAX_VALUE_BYTES) await this.readAhead(length);
    const parts: Buffer[] = [];
    for (let wanted = length; wanted > 0 && (await this.hasMore());) {
      const part = Math.min(wanted, this.available);
      parts.push(await this.file.read(this.at, part));
      this.advance(part);
      wanted -= part;
    }
    return Buffer.concat(parts);
  }

  async nextPacket(): Promise<void> {
    await this.passSkipped();
    while (await this.hasMore()) this.advance(this.available);
    this.continues = true;
  }

  /** Page headers are strewn through a long packet; one read ahead saves a request for each. */
  private async readAhead(length: number): Promise<void> {
    if (length > this.available) await this.file.read(this.at, Math.ceil(length * PAGE_HEADER_SHARE) + 4096);
  }

  private async passSkipped(): Promise<void> {
    await this.readAhead(this.skipped);
    while (this.skipped > 0 && (await this.hasMore())) {
      const part = Math.min(this.skipped, this.available);
      this.advance(part);
      this.skipped -= part;
    }
    this.skipped = 0;
  }

  private advance(length: number): void {
    this.at += length;
    this.available -= length;
  }

  private async hasMore(): Promise<boolean> {
    while (this.available === 0 && this.continues) {
      if (this.nextSegment === this.page.segments.length && !(await this.turnPage())) return false;
      while (this.continues && this.nextSegment < this.page.segments.length) {
        const length = this.page.segments.readUInt8(this.nextSegment++);
        this.available += length;
        this.continues = length === FULL_SEGMENT;
      }
    }
    return this.available > 0;
  }

  private async turnPage(): Promise<boolean> {
    let page = await pageAt(this.file, this.page.end);
    while (page && page.serial !== this.page.serial) page = await pageAt(this.file, page.end);
    if (!page) return false;
    [this.page, this.at, this.nextSegment] = [page, page.start, 0];
    return true;
  }
}
