/** Larger pictures are passed over. */
export const MAX_PICTURE_BYTES = 16 * 1024 * 1024;
const MAX_PICTURE_PIXELS = 50_000_000;
const JPEG_QUALITY = 85;

/** JPEG, PNG, GIF and WebP. Nothing else reaches the decoder, which would also take SVG. */
// eslint-disable-next-line no-control-regex
const RASTER_IMAGE = /^(\xff\xd8\xff|\x89PNG\r\n\x1a\n|GIF8[79]a|RIFF.{4}WEBP)/s;

/**
 * A new JPEG that fits in a square of `size`, upright, and with none of the picture's own bytes or metadata.
 * Null if the bytes are no picture, are damaged, or are past the limits.
 */
export async function renderCover(picture: Buffer, size: number): Promise<Buffer | null> {
  if (picture.length > MAX_PICTURE_BYTES || !RASTER_IMAGE.test(picture.toString('latin1', 0, 12)))
    return null;
  const { default: sharp } = await import('sharp');
  // Each picture is rendered once, so the decoder's own cache would only hold memory.
  sharp.cache(false);
  return sharp(picture, { limitInputPixels: MAX_PICTURE_PIXELS, failOn: 'truncated', autoOrient: true })
    .resize(size, size, { fit: 'inside', withoutEnlargement: true })
    .flatten({ background: 'white' })
    .jpeg({ quality: JPEG_QUALITY })
    .toBuffer()
    .catch(() => null);
}
