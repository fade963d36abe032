/**
 * The entry point for validation. No other loads it.
 *
 * @module persistent-dom/validate
 */

export type { Schema, ValidationError } from './changes/normalize/schema.js';
export { type CompileDtdOptions, compileDtd } from './validation/dtd/compile.js';
export {
  type AllowedAttribute,
  type AllowedValues,
  allowedAttributes,
  allowedElements,
  allowedValues,
} from './validation/guidance.js';
export { type CompileRelaxNgOptions, compileRelaxNg } from './validation/relaxng/compile.js';
export { type ValidateOptions, validate } from './validation/schema.js';
