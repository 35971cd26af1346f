/** Bad input or a bad option. The message is complete as it stands: `file:line: cause`. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** What is wrong, without the place. */
  readonly reason: string;
  readonly file?: string;
  readonly line?: number;

  constructor(reason: string, file?: string, line?: number) {
    super(file === undefined ? reason : `${file}${line === undefined ? "" : `:${line}`}: ${reason}`);
    this.reason = reason;
    this.file = file;
    this.line = line;
  }
}
