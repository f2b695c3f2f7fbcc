/** What passes between a TLS channel and the worker. */

import type { SecureVersion } from 'node:tls';

/** Node's options for a TLS context, with all files read. */
export interface ContextSettings {
  readonly minVersion: SecureVersion;
  readonly maxVersion: SecureVersion;
  readonly ciphers?: string;

  /** The trusted certificates, as PEM. */
  readonly ca: string;
  readonly cert?: string;
  readonly key?: string;
  readonly passphrase?: string;
}

export interface HandshakeSettings {
  readonly context: ContextSettings;

  /** The name or address that the certificate should be for. */
  readonly host: string;
  readonly sendsName: boolean;
  readonly timeout: number;
}

export interface HandshakeRequest extends HandshakeSettings {
  readonly kind: 'handshake';

  /** The id of the socket, and how many of its bytes the script has read. */
  readonly socket: number;
  readonly consumed: number;
}

/** A certificate as `tls::status` shows it. */
export type CertificateFields = Readonly<
  Record<'sha1_hash' | 'subject' | 'issuer' | 'notBefore' | 'notAfter' | 'serial' | 'certificate', string>
>;

export interface TlsSession {
  /** As the server sent it, its own certificate first. */
  readonly chain: readonly CertificateFields[];
  readonly local: CertificateFields | undefined;
  readonly cipher: string;
  readonly version: string;

  /** Node's code for why the chain is not trusted, if it is not. */
  readonly distrust: string | undefined;
  readonly isForHost: boolean;
}

/** Each report adds to what is known of a handshake. A failure before the start lies in the settings. */
export interface HandshakeReport {
  hasStarted?: boolean;
  session?: TlsSession;
  failure?: string;
}
