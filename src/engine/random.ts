import { randomBytes, randomInt } from 'node:crypto';

export function secureRandomBytes(length: number): Buffer {
  return randomBytes(length);
}

export function secureNonZeroBytes(length: number): Buffer {
  const bytes = randomBytes(length);
  for (let zero = bytes.indexOf(0); zero >= 0; zero = bytes.indexOf(0, zero)) bytes[zero] = randomInt(1, 256);
  return bytes;
}
