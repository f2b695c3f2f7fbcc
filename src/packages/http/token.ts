import type { Interp } from '#tcl/interp';
import { concat } from '#tcl/values/concat';
import { list } from '#tcl/values/list';
import type { Value } from '#tcl/values/value';
import type { Options } from './options';

/** The state array of one request, whose name `geturl` returns. */
export class Token {
  constructor(
    readonly name: string,
    readonly options: Options,
    readonly interp: Interp,
  ) {}

  get(element: string): Value {
    return this.interp.getVar(`${this.name}(${element})`);
  }

  set(elements: Readonly<Record<string, Value>>): void {
    for (const [element, value] of Object.entries(elements)) this.interp.setVar(`${this.name}(${element})`, value);
  }

  /** Runs the callback of an option, if there is one, at the global level. */
  call(option: string, ...args: Value[]): Value {
    const callback = this.options.text(option);
    return callback === '' ? '' : this.interp.eval(concat([callback, list(args)]), this.interp.globalFrame);
  }
}
