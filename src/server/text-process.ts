// The entry point of the process that reads and writes long texts for the server.
import { loadTextTask } from '../config/load-text.js';
import { jsonToYamlTask, parseJsonTask } from '../config/offload/common-tasks.js';
import { serveTasks } from '../config/offload/serve-tasks.js';
import { rereadTask } from '../config/reload/reread-files.js';
import { documentTask } from '../control/http/read-document.js';
import { changeStateTask } from '../control/state/change-state.js';
import { strictJsonTask } from '../formats/mockserver/sent-json.js';
import { readCommandTask } from '../formats/touk/read-command.js';
import { FORMATS } from './formats.js';

serveTasks([
  parseJsonTask,
  jsonToYamlTask,
  documentTask,
  loadTextTask(FORMATS),
  rereadTask(FORMATS),
  changeStateTask,
  strictJsonTask,
  readCommandTask,
]);
