/**
 * A draft is a list or dict that only its variable holds, so compiled code may change it in place
 * and make no new version. Any ordinary read makes it the variable's plain value, and it never
 * changes again. `lindex` and its like only borrow it.
 */

import { TclDict } from '../values/dict';
import { list, TclList } from '../values/list';
import type { Variable } from './variable';

/** The variable's list as a draft, unless it is on loan or a new version would cost less than a copy. */
export function listDraft(variable: Variable): TclList | undefined {
  const { draft, plain } = variable;
  if (draft instanceof TclList) return variable.loans === 0 ? draft : undefined;
  if (plain === '') return variable.keep(list([]).toDraft());
  return plain instanceof TclList ? variable.keep(plain.toDraft()) : undefined;
}

/** As `listDraft`. */
export function dictDraft(variable: Variable): TclDict | undefined {
  const { draft, plain } = variable;
  if (draft instanceof TclDict) return variable.loans === 0 ? draft : undefined;
  if (plain === '') return variable.keep(TclDict.fromFlat([]).toDraft());
  return plain instanceof TclDict ? variable.keep(plain.toDraft()) : undefined;
}
