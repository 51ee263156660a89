import { readFileSync } from 'node:fs';
import { formatProblem, Refusal } from '../base/errors.js';
import { packageFile } from '../base/package-file.js';
import { takeCompatArguments } from '../server/compat-arguments.js';
import { helpText } from './help-text.js';
import { Logger } from './log/logger.js';
import { parseCommandLine } from './parse-command-line.js';

const FAULT = 1;
const BAD_USAGE = 2;

async function main(): Promise<number> {
  const compat = await takeCompatArguments(process.argv.slice(2), process.env);
  const { command, files, flags, show, errors } = parseCommandLine(compat.args, compat.environment);
  errors.push(...compat.errors);
  const log = new Logger({ level: flags.logLevel, format: flags.logFormat });
  if (show) {
    process.stdout.write(show === 'help' ? helpText(command, compat.help) : `${version()}\n`);
    return 0;
  }
  for (const error of errors) log.fatal(error);
  if (errors.length > 0) return BAD_USAGE;
  try {
    return await (await command.load()).run({ files, flags, compatSettings: compat.settings, log });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    for (const problem of error.problems) log.fatal(formatProblem(problem), problem);
    return FAULT;
  } finally {
    log.flush();
  }
}

function version(): string {
  return (JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string }).version;
}

process.exitCode = await main();
