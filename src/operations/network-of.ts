import { isIPv4, isIPv6 } from 'node:net';

/**
 * What one anonymous caller is counted as: an IPv4 address, or the /64 of an IPv6 one, as its owner has them all.
 * `undefined` for text that is no address.
 */
export function networkOf(text: string): string | undefined {
  // Some proxies add the port.
  const [address = ''] = text
    .trim()
    .replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2')
    .split('%');
  if (isIPv4(address)) return address;
  if (!isIPv6(address)) return undefined;

  // The URL parser leaves one spelling: lower case, no leading zeros and no dots.
  const halves = new URL(`http://[${address}]`).hostname.slice(1, -1).split('::');
  const [head = [], tail = []] = halves.map((half) => half.split(':').filter((group) => group !== ''));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  if (groups.slice(0, 6).join(':') !== '0:0:0:0:0:ffff') return `${groups.slice(0, 4).join(':')}::/64`;
  const words = groups.slice(6).map((group) => parseInt(group, 16));
  return words.flatMap((word) => [word >> 8, word & 0xff]).join('.');
}
