import { FORMAT_QUERY } from './http/wants-yaml.js';
import type { Route } from './route.js';
import { getAuthority } from './routes/authority.js';
import {
  CALLS_QUERY,
  clearCalls,
  getCall,
  listCalls,
  listMockCalls,
  MOCK_CALLS_QUERY,
} from './routes/calls.js';
import { getClock, resetClock, setClock } from './routes/clock.js';
import {
  EXPORT_QUERY,
  exportMocks,
  IMPORT_QUERY,
  importMocks,
  replaceMocks,
} from './routes/configuration.js';
import { pushMessage } from './routes/messages.js';
import {
  addMocks,
  editMock,
  getMock,
  listMocks,
  MOCKS_QUERY,
  PORT_QUERY,
  removeMock,
  removeMocks,
} from './routes/mocks.js';
import { listRecordings, startRecording, stopRecording } from './routes/recordings.js';
import { resetServer } from './routes/reset.js';
import {
  getScenario,
  listScenarios,
  pauseScenarios,
  resetScenario,
  resetScenarios,
  setScenario,
} from './routes/scenarios.js';
import { exportToukMocks, listToukMocks, refuseToukMethod, runToukCommand } from './routes/server-control.js';
import { createSpace, endSpace, getSpace, listSpaces } from './routes/spaces.js';
import { getState, listStates, patchState, resetState, resetStates, setState } from './routes/state.js';
import { health, mockStatus, serverStatus } from './routes/status.js';
import { tryDraft } from './routes/try-draft.js';
import { verifyCalls } from './routes/verify.js';

/** schemas/openapi.yaml describes each of these, and a test holds the two together. */
export const ROUTES: readonly Route[] = [
  { method: 'GET', path: '/health', handle: health, query: 'any', open: true },
  { method: 'GET', path: '/api/status', handle: serverStatus },
  { method: 'GET', path: '/api/ca.pem', handle: getAuthority },

  { method: 'GET', path: '/api/mocks', handle: listMocks, query: MOCKS_QUERY },
  { method: 'DELETE', path: '/api/mocks', handle: removeMocks, query: MOCKS_QUERY },
  { method: 'POST', path: '/api/mocks', handle: addMocks },
  { method: 'GET', path: '/api/mocks/:name', handle: getMock, query: FORMAT_QUERY },
  { method: 'PUT', path: '/api/mocks/:name', handle: editMock },
  { method: 'DELETE', path: '/api/mocks/:name', handle: removeMock },
  { method: 'GET', path: '/api/mocks/:name/status', handle: mockStatus },
  { method: 'GET', path: '/api/mocks/:name/calls', handle: listMockCalls, query: MOCK_CALLS_QUERY },
  { method: 'POST', path: '/api/mocks/:name/messages', handle: pushMessage },
  { method: 'POST', path: '/api/try', handle: tryDraft },

  { method: 'GET', path: '/api/calls', handle: listCalls, query: CALLS_QUERY },
  { method: 'DELETE', path: '/api/calls', handle: clearCalls, query: PORT_QUERY, changes: ['calls'] },
  { method: 'GET', path: '/api/calls/:id', handle: getCall },
  { method: 'POST', path: '/api/verify', handle: verifyCalls },
  { method: 'GET', path: '/api/events', handle: (ctx, { events }) => events.serve(ctx) },

  { method: 'GET', path: '/api/scenarios', handle: listScenarios },
  { method: 'PATCH', path: '/api/scenarios', handle: pauseScenarios, changes: ['scenarios'] },
  { method: 'DELETE', path: '/api/scenarios', handle: resetScenarios, changes: ['scenarios'] },
  { method: 'GET', path: '/api/scenarios/:name', handle: getScenario },
  { method: 'PUT', path: '/api/scenarios/:name', handle: setScenario, changes: ['scenarios'] },
  { method: 'DELETE', path: '/api/scenarios/:name', handle: resetScenario, changes: ['scenarios'] },

  { method: 'GET', path: '/api/state', handle: listStates },
  { method: 'DELETE', path: '/api/state', handle: resetStates, changes: ['state'] },
  { method: 'GET', path: '/api/state/:port', handle: getState },
  { method: 'PUT', path: '/api/state/:port', handle: setState, changes: ['state'] },
  { method: 'PATCH', path: '/api/state/:port', handle: patchState, changes: ['state'] },
  { method: 'DELETE', path: '/api/state/:port', handle: resetState, changes: ['state'] },

  { method: 'GET', path: '/api/clock', handle: getClock },
  { method: 'PUT', path: '/api/clock', handle: setClock, changes: ['mocks'] },
  { method: 'DELETE', path: '/api/clock', handle: resetClock, changes: ['mocks'] },

  { method: 'GET', path: '/api/spaces', handle: listSpaces },
  { method: 'POST', path: '/api/spaces', handle: createSpace },
  { method: 'GET', path: '/api/spaces/:id', handle: getSpace },
  { method: 'DELETE', path: '/api/spaces/:id', handle: endSpace },

  {
    method: 'POST',
    path: '/api/reset',
    handle: resetServer,
    changes: ['mocks', 'calls', 'scenarios', 'state'],
  },

  { method: 'GET', path: '/api/configuration', handle: exportMocks, query: EXPORT_QUERY },
  { method: 'PUT', path: '/api/configuration', handle: replaceMocks, query: IMPORT_QUERY },
  { method: 'POST', path: '/api/configuration', handle: importMocks, query: IMPORT_QUERY },

  { method: 'GET', path: '/api/recordings', handle: listRecordings },
  { method: 'POST', path: '/api/recordings', handle: startRecording },
  { method: 'DELETE', path: '/api/recordings/:port', handle: stopRecording },

  { method: 'GET', path: '/serverControl', handle: listToukMocks, query: 'any' },
  { method: 'POST', path: '/serverControl', handle: runToukCommand, query: 'any' },
  { method: 'PUT', path: '/serverControl', handle: refuseToukMethod, query: 'any' },
  { method: 'DELETE', path: '/serverControl', handle: refuseToukMethod, query: 'any' },
  { method: 'GET', path: '/serverControl/configuration', handle: exportToukMocks, query: 'any' },
];
