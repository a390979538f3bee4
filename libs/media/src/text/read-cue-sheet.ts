import { isUtf8 } from 'node:buffer';
import { checkCueSheetSize, parseCueSheet, type CueSheet } from '@ledgerline/domain';
import { decodeText } from './decode-text';
import { detectCodePage } from './detect-code-page';

/** A sheet has no way to name its encoding, so the likeliest is taken. */
export function readCueSheet(bytes: Uint8Array): CueSheet {
  checkCueSheetSize(bytes.length);
  const encoding = isUtf8(bytes) ? 'utf-8' : (detectCodePage(bytes)?.encoding ?? 'windows-1252');
  return parseCueSheet(decodeText(bytes, encoding));
}
