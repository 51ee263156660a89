// The entry point of a recording's thread. It answers each message in turn.
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../base/errors.js';
import { type ContentOptions, type HeardCall, RecordingContent } from './recording-content.js';

const content = new RecordingContent(workerData as ContentOptions);

parentPort?.on('message', (message: HeardCall | 'render') => {
  try {
    if (message !== 'render') return parentPort?.postMessage({ value: content.add(message) }, []);
    const { text, written } = content.render();
    const bytes = new TextEncoder().encode(text);
    parentPort?.postMessage({ value: { bytes, written } }, [bytes.buffer as ArrayBuffer]);
  } catch (error) {
    parentPort?.postMessage({ failure: messageOf(error) }, []);
  }
});
