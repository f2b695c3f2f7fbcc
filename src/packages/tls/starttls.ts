/** What is said in the clear to make a server begin TLS on its plain port. */

import { BerReader } from '#engine/der/ber';
import { primitive, Tag } from '#engine/der/tags';
import * as der from '#engine/der/writer';
import { attempt as tryToRead } from '#engine/errors';
import { unsignedFromBytes } from '#engine/integers';
import { TclError } from '#tcl/errors';
import { attempt, posixError, systemError } from '#tcl/io/posix-error';
import { now } from '#tcl/io/sleep';
import type { SocketDevice } from '#tcl/io/sockets/socket-device';
import { awaitReports } from '#tcl/io/worker/remote';
import { printable } from '../console/printable';
import type { PlainProtocol } from './address';

/** No greeting is this long, and a server that never ends one must not fill the memory. */
const MAX_REPLY_BYTES = 1 << 16;

/** Text here has one character for each byte. */
class Dialogue {
  /** What has arrived and has not been asked for. */
  unread = '';

  constructor(
    private readonly socket: SocketDevice,
    private readonly deadline: number,
    private readonly context: string,
  ) {}

  send(text: string): void {
    attempt(this.context, () => this.socket.write(Buffer.from(text, 'latin1'), true));
  }

  /** Takes everything up to the end of the first match, and gives the match. */
  until(pattern: RegExp): string {
    for (;;) {
      const match = pattern.exec(this.unread);
      if (match) return this.take(match.index + match[0].length).slice(match.index);
      this.receive();
    }
  }

  take(length: number): string {
    while (this.unread.length < length) this.receive();
    const taken = this.unread.slice(0, length);
    this.unread = this.unread.slice(length);
    return taken;
  }

  /** Reads up to the line that ends a reply, which must be of the kind that agrees. */
  expect(lastLine: RegExp, agreement: RegExp): void {
    const reply = this.until(lastLine);
    if (!agreement.test(reply)) throw this.refusal(`the server said "${printable(reply.trim().slice(0, 100))}"`);
  }

  refusal(reason: string): TclError {
    return new TclError(`${this.context}: ${reason}`, ['TLS', 'STARTTLS']);
  }

  private receive(): void {
    if (this.unread.length > MAX_REPLY_BYTES) throw this.refusal("the server's reply has no end");
    awaitReports(() => this.socket.isReady('read') || now() > this.deadline || undefined);
    if (now() > this.deadline) throw posixError(this.context, systemError('ETIMEDOUT'));
    const bytes = attempt(this.context, () => this.socket.read(MAX_REPLY_BYTES, true));
    if (!bytes?.length) throw this.refusal('the server closed the connection');
    this.unread += bytes.toString('latin1');
  }
}

const ANY_LINE = /^[^\n]*\n/;

/** In a reply of several lines, all but the last have a hyphen after the code (RFC 5321 4.2.1). */
const LAST_SMTP_LINE = /(?<=^|\n)(?!\d{3}-)[^\n]*\n/;

/** RFC 3207 4 */
function smtp(dialogue: Dialogue): void {
  dialogue.expect(LAST_SMTP_LINE, /^220/);
  dialogue.send('EHLO localhost\r\n');
  dialogue.expect(LAST_SMTP_LINE, /^250/);
  dialogue.send('STARTTLS\r\n');
  dialogue.expect(LAST_SMTP_LINE, /^220/);
}

/** RFC 9051 6.2.1. Lines that start with a star may come before the answer. */
function imap(dialogue: Dialogue): void {
  dialogue.expect(ANY_LINE, /^\* OK/i);
  dialogue.send('a STARTTLS\r\n');
  dialogue.expect(/(?<=^|\n)(?!\* (?!BYE))[^\n]*\n/i, /^a OK/i);
}

/** RFC 2595 4 */
function pop3(dialogue: Dialogue): void {
  dialogue.expect(ANY_LINE, /^\+OK/);
  dialogue.send('STLS\r\n');
  dialogue.expect(ANY_LINE, /^\+OK/);
}

/** RFC 4511 4.12 and 4.14.1 */
const LDAP = { request: 0x77, response: 0x78, startTls: '1.3.6.1.4.1.1466.20037', resultCode: 0x0a };

function ldap(dialogue: Dialogue): void {
  const operation = der.element(LDAP.request, [der.element(primitive(0), [Buffer.from(LDAP.startTls)])]);
  dialogue.send(der.sequence(der.integer(1), operation).toString('latin1'));
  const [tag, first] = Buffer.from(dialogue.take(2), 'latin1');
  if (tag !== Tag.SEQUENCE) throw dialogue.refusal('the server does not speak LDAP');
  const length = first < 0x80 ? first : Number(unsignedFromBytes(Buffer.from(dialogue.take(first & 0x7f), 'latin1')));
  const fields = new BerReader(Buffer.from(dialogue.take(length), 'latin1'));
  const result = tryToRead(() => {
    fields.element(Tag.INTEGER); // message ID
    return new BerReader(fields.contents(LDAP.response)).count(LDAP.resultCode);
  });
  if (result === undefined) throw dialogue.refusal('the server does not speak LDAP');
  if (result !== 0) throw dialogue.refusal(`the server refused with result code ${result}`);
}

/** SSLRequest in PostgreSQL's manual: a length, and the numbers 1234 and 5679. */
function postgres(dialogue: Dialogue): void {
  dialogue.send('\0\0\0\x08\x04\xd2\x16\x2f');
  const answer = dialogue.take(1);
  if (answer !== 'S') throw dialogue.refusal(`the server ${answer === 'N' ? 'has no TLS' : 'is not PostgreSQL'}`);
}

const DIALOGUES: Readonly<Record<PlainProtocol, (dialogue: Dialogue) => void>> = { smtp, imap, pop3, ldap, postgres };

/** Gives the bytes that were read beyond the server's agreement. */
export function requestTls(socket: SocketDevice, protocol: PlainProtocol, deadline: number, context: string): Buffer {
  const dialogue = new Dialogue(socket, deadline, context);
  DIALOGUES[protocol](dialogue);
  return Buffer.from(dialogue.unread, 'latin1');
}
