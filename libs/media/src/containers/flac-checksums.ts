function crc(width: 8 | 16, polynomial: number): (bytes: Uint8Array) => number {
  const mask = 2 ** width - 1;
  const table = Uint16Array.from({ length: 256 }, (_, byte) => {
    let value = byte << (width - 8);
    for (let bit = 0; bit < 8; bit++) value = ((value << 1) ^ (value >> (width - 1) ? polynomial : 0)) & mask;
    return value;
  });
  return (bytes) => {
    let value = 0;
    for (let at = 0; at < bytes.length; at++) {
      value = ((value << 8) & mask) ^ (table[(value >> (width - 8)) ^ (bytes[at] ?? 0)] ?? 0);
    }
    return value;
  };
}

export const crc8 = crc(8, 0x07);
export const crc16 = crc(16, 0x8005);
