import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { framingOf, readBody, readHead } from '#packages/http/response';
import { quote } from '#packages/http/url';
import { TclError } from '#tcl/errors';
import { Channel } from '#tcl/io/channel';
import { TextFormat } from '#tcl/io/text-format';

const settings = { seed: 7, numRuns: 300 };

/** Reads a response that arrives in pieces of these sizes, with a pause after each. */
function bodyOf(response: string, sizes: number[]): string {
  let [position, turn] = [0, 0];
  const read = (limit) => {
    if (turn++ % 2) return undefined;
    const piece = response.substr(position, Math.min(limit, sizes[(turn >> 1) % sizes.length]));
    position += piece.length;
    return Buffer.from(piece, 'latin1');
  };
  const channel = new Channel('test', { read }, { read: true }, new TextFormat(undefined), () => {});
  channel.makeBinary();
  let body = '';
  Array.from(
    (function* () {
      const head = yield* readHead(channel);
      yield* readBody(channel, framingOf(head, 'GET'), 16, (bytes) => {
        body += bytes;
      });
    })(),
  );
  return body;
}

const piece = fc.string({ unit: fc.constantFrom('a', '0', '\r', '\n', '\xff'), minLength: 1, maxLength: 30 });
const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
const responses = fc.tuple(fc.array(piece), fc.boolean()).map(([pieces, isChunked]) => {
  const body = pieces.join('');
  const chunks = pieces.map((text) => `${text.length.toString(16)}\r\n${text}\r\n`).join('');
  const rest = isChunked
    ? `Transfer-Encoding: chunked\r\n\r\n${chunks}0\r\n`
    : `Content-Length: ${body.length}\r\n\r\n${body}`;
  return { body, text: `HTTP/1.1 200 OK\r\n${rest}` };
});

test('a body is the same however the response is split', () => {
  fc.assert(
    fc.property(responses, sizes, ({ body, text }, split) => bodyOf(text, split) === body),
    settings,
  );
});

test('a response that is cut anywhere is an error', () => {
  const property = fc.property(responses, sizes, fc.nat(), ({ text }, split, cut) => {
    const isTruncation = (error) => error instanceof TclError && error.errorCode[1] === 'TRUNCATED';
    assert.throws(() => bodyOf(text.slice(0, 1 + (cut % (text.length - 1))), split), isTruncation);
  });
  fc.assert(property, settings);
});

test('quoted text reads back', () => {
  const readsBack = (text) => decodeURIComponent(quote(text, 'utf-8')) === text.replaceAll('\n', '\r\n');
  fc.assert(fc.property(fc.string({ unit: 'binary' }), readsBack), settings);
});
