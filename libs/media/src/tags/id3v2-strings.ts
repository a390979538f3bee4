import { decodeText } from '../reading/bytes';

export const ID3_ENCODING = { latin1: 0, utf16: 1, utf16BigEndian: 2, utf8: 3 };

/** Reads the fields of a frame's body in turn. Its first byte names the encoding of its text. */
export class FrameFields {
  private at = 1;
  private readonly isWide: boolean;
  /** A string without a byte-order mark goes by the last one that had it. */
  private isBigEndian: boolean;

  constructor(private readonly body: Buffer) {
    this.isBigEndian = body[0] === ID3_ENCODING.utf16BigEndian;
    this.isWide = this.isBigEndian || body[0] === ID3_ENCODING.utf16;
  }

  get isAtEnd(): boolean {
    return this.at >= this.body.length;
  }

  bytes(length = this.body.length): Buffer {
    return this.body.subarray(this.at, (this.at += length));
  }

  /** A string of single bytes, whatever the frame's encoding. */
  narrowText(): string {
    const nul = this.body.indexOf(0, this.at);
    const bytes = this.body.subarray(this.at, nul < 0 ? undefined : nul);
    this.at += bytes.length + 1;
    return decodeText(bytes);
  }

  text(): string {
    if (!this.isWide) return this.narrowText();
    let end = this.at;
    while (end + 2 <= this.body.length && this.body.readUInt16BE(end) !== 0) end += 2;
    const bytes = Buffer.from(this.body.subarray(this.at, end));
    this.at = end + 2;
    const mark = bytes.toString('hex', 0, 2);
    if (mark === 'feff' || mark === 'fffe') this.isBigEndian = mark === 'feff';
    return (this.isBigEndian ? bytes.swap16() : bytes).toString('utf16le').replace(/^\uFEFF/, '');
  }
}
