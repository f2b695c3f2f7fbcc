/** What passes between a socket's device and the worker. Byte counts are totals since the start. */

export interface Destination {
  readonly host: string;
  readonly port: number;
  readonly localHost?: string;
  readonly localPort?: number;

  /** The milliseconds allowed for finding the host and connecting. */
  readonly timeout: number;
}

export interface Address {
  readonly address: string;
  readonly port: number;
}

export type SocketRequest =
  | ({ readonly kind: 'connect' } & Destination)
  | { readonly kind: 'write'; readonly bytes: Uint8Array }
  | { readonly kind: 'acknowledge'; readonly taken: number }
  | { readonly kind: 'shutdown' }
  | { readonly kind: 'close' }
  | { readonly kind: 'findName'; readonly address: string };

/** What is known of a socket. Each report brings some of it, or else bytes. */
export interface SocketState {
  isHostFound?: boolean;
  ends?: { readonly local: Address; readonly peer: Address };
  sent?: number;
  hasEnded?: boolean;

  /** Node's code for the error that ended the connection or prevented it. */
  failure?: string;

  /** What `findName` found. */
  name?: string;
}

export type SocketReport = SocketState | Uint8Array;

/** The most bytes that may be under way between the threads, in each direction. */
export const WINDOW = 1 << 20;
