import type { Call } from '../../../control/api-types.js';
import { linkTo, type Place } from '../shell/location.js';
import { callKey } from './call-key.js';

/** What a mock that the call names is called today. */
export const nameNow = ({ renamed }: Pick<Call, 'renamed'>, name: string): string =>
  renamed?.find(({ from }) => from === name)?.to ?? name;

/** The mock opens with this call ready to be tried against it. */
export const linkToMock = (call: Call, name: string, query?: Place['query']): string =>
  linkTo({ view: 'mocks', item: nameNow(call, name), query: { call: callKey(call), ...query } });
