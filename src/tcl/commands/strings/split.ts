import type { CommandSpec } from '../../command';
import { checkListLength } from '../../limits';
import { asList, list } from '../../values/list';
import { str, type Value } from '../../values/value';
import { direct } from '../direct';

function split(value: Value, splitChars: Value = ' \n\t\r'): Value {
  const text = str(value);
  const separators = str(splitChars);
  if (text === '') return list([]);
  if (separators.length === 1) return list(splitAt(text, separators));
  const pieces: string[] = [];
  let start = 0;
  let end = 0;
  for (const character of text) {
    checkListLength(pieces.length + 1);
    if (separators === '') pieces.push(character);
    else if (separators.includes(character)) {
      pieces.push(text.slice(start, end));
      start = end + character.length;
    }
    end += character.length;
  }
  if (separators !== '') pieces.push(text.slice(start));
  return list(pieces);
}

function splitAt(text: string, separator: string): string[] {
  const pieces: string[] = [];
  let start = 0;
  for (let end = text.indexOf(separator); end >= 0; end = text.indexOf(separator, start)) {
    checkListLength(pieces.push(text.slice(start, end)));
    start = end + 1;
  }
  pieces.push(text.slice(start));
  return pieces;
}

function join(value: Value, separator: Value = ' '): Value {
  const elements = asList(value);
  return elements.length === 1 ? elements.at(0) : elements.slice().join(str(separator));
}

export const splitCommand: CommandSpec = {
  name: 'split',
  usage: 'string ?splitChars?',
  summary: 'Cuts a string into a list at each of some characters.',
  ...direct(split),
};

export const joinCommand: CommandSpec = {
  name: 'join',
  usage: 'list ?joinString?',
  summary: 'Joins the elements of a list into a string.',
  ...direct(join),
};
