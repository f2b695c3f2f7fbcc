/** IP addresses as text and as the 4 or 16 bytes of RFC 5280 4.2.1.6. */

const IPV4 = /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/;
const IPV6_GROUPS = 8;

/** Undefined for text that is no address. */
export function parseIpAddress(text: string): Buffer | undefined {
  if (IPV4.test(text)) return Buffer.from(text.split('.').map(Number));
  if (!/^[\da-f.]*:[\da-f:.]+$/i.test(text) || !URL.canParse(`http://[${text}]`)) return undefined;
  // A URL has it in hex groups alone, with at most one "::".
  const { hostname } = new URL(`http://[${text}]`);
  const [head, tail = []] = hostname
    .slice(1, -1)
    .split('::')
    .map((part) => (part === '' ? [] : part.split(':')));
  const groups = [...head, ...Array<string>(IPV6_GROUPS - head.length - tail.length).fill(''), ...tail];
  return Buffer.from(groups.map((group) => group.padStart(4, '0')).join(''), 'hex');
}

/** The mask of a network whose prefix has this many bits. */
export function prefixMask(prefixBits: number, length: number): Buffer {
  const bitsInByte = (index: number): number => Math.min(8, Math.max(0, prefixBits - 8 * index));
  return Buffer.from(Array.from({ length }, (_, index) => (0xff00 >> bitsInByte(index)) & 0xff));
}
