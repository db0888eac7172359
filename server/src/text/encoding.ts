export type Encoding = 'utf8' | 'utf8-bom' | 'utf16le' | 'utf16be' | 'latin1';

const BYTE_ORDER_MARK = '\uFEFF';

/** Bytes that are not UTF-8 are read as Latin-1, which writes back unchanged whatever the real code page was. */
export function decode(bytes: Buffer): { text: string; encoding: Encoding } {
  const evenLength = bytes.length & ~1;
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { text: bytes.toString('utf16le', 2), encoding: 'utf16le' };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) {
    return { text: Buffer.from(bytes.subarray(2, evenLength)).swap16().toString('utf16le'), encoding: 'utf16be' };
  }
  const text = bytes.toString('utf8');
  if (text.includes('\uFFFD') && !Buffer.from(text).equals(bytes)) {
    return { text: bytes.toString('latin1'), encoding: 'latin1' };
  }
  return text.startsWith(BYTE_ORDER_MARK) ? { text: text.slice(1), encoding: 'utf8-bom' } : { text, encoding: 'utf8' };
}

export function encode(text: string, encoding: Encoding): Buffer {
  switch (encoding) {
    case 'utf8':
    case 'latin1':
      return Buffer.from(text, encoding);
    case 'utf8-bom':
      return Buffer.from(BYTE_ORDER_MARK + text);
    case 'utf16le':
      return Buffer.from(BYTE_ORDER_MARK + text, 'utf16le');
    case 'utf16be':
      return Buffer.from(BYTE_ORDER_MARK + text, 'utf16le').swap16();
  }
}
