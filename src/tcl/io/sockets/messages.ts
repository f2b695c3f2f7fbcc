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

export interface Ends {
  readonly local: Address;
  readonly peer: Address;
}

export type SocketRequest =
  | ({ readonly kind: 'connect' } & Destination)
  | { readonly kind: 'accept'; readonly listener: number }
  | { readonly kind: 'hold' }
  | { readonly kind: 'write'; readonly bytes: Uint8Array }
  | { readonly kind: 'acknowledge'; readonly taken: number }
  | { readonly kind: 'shutdown' }
  | { readonly kind: 'close' }
  | { readonly kind: 'findName'; readonly address: string };

/** What is known of a socket. Each report brings some of it, or else bytes. */
export interface SocketState {
  isHostFound?: boolean;
  ends?: Ends;

  /** Bytes that the system has been offered, and those that it has taken. */
  offered?: number;
  sent?: number;
  hasEnded?: boolean;

  /** Whether `hold` has taken effect, so that no more bytes will be reported. */
  isHeld?: boolean;

  /** Node's code for the error that ended the connection or prevented it. */
  failure?: string;

  /** What `findName` found. */
  name?: string;
}

export type SocketReport = SocketState | Uint8Array;

/** Where to listen. With no host, it is on every interface; with port 0, on a port that the system chooses. */
export interface Place {
  readonly host: string | undefined;
  readonly port: number;
}

export const EVERY_INTERFACE = ['0.0.0.0', '::'];

export type ListenerRequest =
  ({ readonly kind: 'listen'; readonly timeout: number } & Place) | { readonly kind: 'stopListening' };

/** What is known of a listening socket. */
export interface ListenerState {
  isHostFound?: boolean;
  addresses?: readonly Address[];
  failure?: string;
  hasStopped?: boolean;
}

/** Each client that arrives is reported, and waits its turn for an `accept`. */
export type ListenerReport = ListenerState | { readonly arrival: Ends };

/** The most bytes that may be under way between the threads, in each direction. */
export const WINDOW = 1 << 20;
