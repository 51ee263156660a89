import type { Mock } from '../mock.js';
import { PortRoutes } from '../routing/port-routes.js';

/** The mocks of one port. */
export class PortMocks {
  readonly all = new Set<Mock>();
  readonly routes = new PortRoutes();
  readonly withInitialState = new Set<Mock>();
  /** How many of them can take a request's body as a stream. */
  streaming = 0;

  add(mock: Mock): void {
    this.all.add(mock);
    this.routes.add(mock);
    if (mock.initialState) this.withInitialState.add(mock);
    if (mock.logic.answerer.streamsRequest) this.streaming++;
  }

  remove(mock: Mock): void {
    this.all.delete(mock);
    this.routes.remove(mock);
    this.withInitialState.delete(mock);
    if (mock.logic.answerer.streamsRequest) this.streaming--;
  }

  /** Any one mock that stays. They all agree on the port's TLS settings. */
  anyBut(leaving: ReadonlySet<Mock>): Mock | undefined {
    for (const mock of this.all) if (!leaving.has(mock)) return mock;
    return undefined;
  }
}
