// The public API. Whatever is exported here keeps working in later releases.
export type { Source } from "./formats/source.js";
export { InputError } from "./model/errors.js";
