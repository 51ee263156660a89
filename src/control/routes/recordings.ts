import { existsSync, realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import { COMPARISONS } from '../../contracts/format/contract-definition.js';
import { RECORDING_FORMATS, type RecordingOptions } from '../../recording/recording-options.js';
import { isWithin } from '../../engine/registry/disk-files.js';
import { Refusal } from '../../base/errors.js';
import { clientIdentityFields, rewriteFields } from '../../model/schema/mock-schema.js';
import { duration, type Fields, file, record, type Schema } from '../../model/schema/schema.js';
import { portNumber, readPathParameter } from '../http/query.js';
import { readDocument, shaped } from '../http/read-document.js';
import type { Control, Handler } from '../route.js';

const NAMES: Schema = { type: 'array', items: { type: 'string' } };

const RECORDING_SCHEMA = record(
  {
    target: { type: 'string' },
    hosts: { ...NAMES, minItems: 1 },
    out: file('The file to write.'),
    port: { type: 'integer', minimum: 0, maximum: 65_535 },
    format: { type: 'string', enum: RECORDING_FORMATS },
    compare: { type: 'string', enum: COMPARISONS },
    overwrite: { type: 'boolean' },
    mask: NAMES,
    keep: NAMES,
    unmasked: { type: 'boolean' },
    timeout: duration('The longest silence of the target.'),
    insecure: { type: 'boolean' },
    ca: file('PEM authorities to trust.'),
    ...clientIdentityFields,
    ...rewriteFields,
  } satisfies Fields<RecordingOptions>,
  { required: ['out'] },
);

export const listRecordings: Handler = (_ctx, { recordings }) =>
  Promise.all([...recordings].map((recording) => recording.currentStatus()));

export const startRecording: Handler = async (ctx, control) => {
  const { engine, root, host, recordings, draining } = control;
  const options = shaped<RecordingOptions>(await readDocument(ctx, control), RECORDING_SCHEMA, root);
  const { Recording } = await import('../../recording/recording.js');
  refuseOut(options.out, control);
  const recording = await Recording.start(engine, options, {
    host,
    root,
    forwardProxy: control.forwardProxy(),
  });
  recordings.add(recording);
  const stop = (): void => void recording.stop(0).catch(() => undefined);
  if (draining.aborted) stop();
  else draining.addEventListener('abort', () => recordings.has(recording) && stop(), { once: true });
  ctx.status = 201;
  return recording.status;
};

export const stopRecording: Handler = async (ctx, { recordings }) => {
  const port = readPathParameter(ctx.params, 'port', portNumber);
  const recording = [...recordings].find(({ status }) => status.port === port);
  if (!recording)
    throw new Refusal('not-found', `nothing is being recorded on port ${port}; see GET /api/recordings`);
  return recording.stop().finally(() => recordings.delete(recording));
};

function refuseOut(out: string, { root, recordings }: Control): void {
  let folder = dirname(out);
  while (!existsSync(folder)) folder = dirname(folder);
  if (!isWithin(realpathSync(folder), realpathSync(root))) {
    const message = `${out} is outside the root folder ${root}; name a file there, or start the server with another --root`;
    throw new Refusal('invalid', [{ field: 'out', message }]);
  }
  if ([...recordings].some(({ status }) => status.out === out))
    throw new Refusal('conflict', [
      { field: 'out', message: `another recording is writing ${out}; stop it first` },
    ]);
}
