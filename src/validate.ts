/** The entry point for validation. No other loads it. */

export type { Schema, ValidationError } from './changes/normalize/schema.js';
