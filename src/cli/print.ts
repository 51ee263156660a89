import { Refusal } from '../base/errors.js';

/** Waits until standard output has taken the text. A reader that stops early, such as `head`, is no fault. */
export function print(text: string): Promise<void> {
  return new Promise((done, fail) => {
    process.stdout.write(text, (error?: NodeJS.ErrnoException | null) => {
      if (!error || error.code === 'EPIPE') done();
      else fail(new Refusal('unavailable', `the output is incomplete: ${error.message}`));
    });
  });
}
