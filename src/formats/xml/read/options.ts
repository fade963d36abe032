/** The options that parsing a document and parsing a fragment share. */

import { expectBoolean, expectFunction, expectOneOf } from '../../../core/node/arguments.js';
import type { Limits, OpaqueSection } from '../../shared/limits.js';
import { Budget } from '../../shared/limits.js';
import type { ParseSettings } from './context.js';
import { type Repair, Repairs } from './repairs.js';

/** Options of `parseXmlFragment`. */
export interface ParseXmlFragmentOptions extends Limits {
  /** `'expand'`, the default, puts an entity's content in its place. `'keep'` gives EntityReference nodes. */
  readonly entityReferences?: 'expand' | 'keep';
  /** `false` records no spelling hints. */
  readonly spelling?: boolean;
  /** `true` mends near misses, such as a bare `&`. It guesses no structure. */
  readonly recover?: boolean;
  /** Hears of each thing that `recover` mends. */
  readonly onRepair?: (repair: Repair) => void;
}

/** What may hold a `<` that begins no node. */
export const OPAQUE_IN_XML: readonly OpaqueSection[] = [
  ['<!--', '-->'],
  ['<!\\[CDATA\\[', '\\]\\]>'],
  ['<\\?', '\\?>'],
];

/** Checks the options that say what to keep and how much to take. */
export function settingsFor(options: ParseXmlFragmentOptions): ParseSettings {
  return {
    budget: new Budget(options),
    keepsReferences:
      expectOneOf(options.entityReferences ?? 'expand', ['expand', 'keep'], 'entityReferences') === 'keep',
    keepsSpelling: expectBoolean(options.spelling ?? true, 'spelling'),
  };
}

export function repairsFor({ recover = false, onRepair }: ParseXmlFragmentOptions): Repairs {
  if (onRepair !== undefined) expectFunction(onRepair, 'onRepair');
  return new Repairs(expectBoolean(recover, 'recover'), onRepair);
}
