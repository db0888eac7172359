export type Encoding = 'utf8' | 'utf8-bom' | 'utf16le' | 'utf16be' | 'latin1' | 'latin1-bom';

const BYTE_ORDER_MARK = '\uFEFF';

/** In text that was read as Latin-1: a character's worth of UTF-8, or else, as the group, one that is not ASCII. */
const BEYOND_ASCII = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|(\P{ASCII})/gu;

/** What Windows has from 0x80 on, where Latin-1 has only controls. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Bytes that are not UTF-8 are read as Latin-1, which writes back unchanged whatever the real code page was. */
export function decode(bytes: Buffer): { text: string; encoding: Encoding } {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { text: bytes.toString('utf16le', 2), encoding: 'utf16le' };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) {
    const swapped = Buffer.from(bytes.subarray(2, bytes.length & ~1)).swap16();
    return { text: swapped.toString('utf16le'), encoding: 'utf16be' };
  }
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const body = hasMark ? bytes.subarray(3) : bytes;
  const text = body.toString('utf8');
  return text.includes('\uFFFD') && !Buffer.from(text).equals(body)
    ? { text: body.toString('latin1'), encoding: hasMark ? 'latin1-bom' : 'latin1' }
    : { text, encoding: hasMark ? 'utf8-bom' : 'utf8' };
}

/** Throws rather than lose a character. */
export function encode(text: string, encoding: Encoding): Buffer {
  switch (encoding) {
    case 'utf8':
      return Buffer.from(text);
    case 'utf8-bom':
      return Buffer.from(BYTE_ORDER_MARK + text);
    case 'utf16le':
      return Buffer.from(BYTE_ORDER_MARK + text, 'utf16le');
    case 'utf16be':
      return encode(text, 'utf16le').swap16();
    case 'latin1': {
      const [foreign] = /[\u0100-\u{10ffff}]/u.exec(text) ?? [];
      if (foreign !== undefined) throw new Error(`its encoding has no "${foreign}". Save it as UTF-8 first.`);
      return Buffer.from(text, 'latin1');
    }
    case 'latin1-bom':
      return Buffer.concat([Buffer.from(BYTE_ORDER_MARK), encode(text, 'latin1')]);
  }
}

/** With no byte-order mark. What is UTF-8 already stays, and other bytes are taken for Windows-1252. */
export function asPlainUtf8(bytes: Buffer): Buffer {
  const { text, encoding } = decode(bytes);
  if (!encoding.startsWith('latin1')) return Buffer.from(text);
  const mended = text.replace(BEYOND_ASCII, (found, stray?: string) =>
    stray === undefined ? Buffer.from(found, 'latin1').toString() : (WINDOWS_1252[stray.charCodeAt(0) - 0x80] ?? stray),
  );
  return Buffer.from(mended);
}

/** Where the text of a file that is not UTF-8 has the bytes that make it so. An editor may have put U+FFFD there. */
export function* strayBytesIn(text: string): Generator<number, void> {
  for (const { 1: stray, index } of text.matchAll(text.includes('\uFFFD') ? /(\uFFFD)/g : BEYOND_ASCII))
    if (stray !== undefined) yield index;
}
