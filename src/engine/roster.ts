import { NO_PARAMS, type PathParams } from '../model/request.js';
import type { Resource } from '../sandbox/pool/resource.js';
import type { Mock } from './mock.js';

export interface Candidate {
  readonly mock: Mock;
  readonly params: PathParams;
}

/** The candidates that a worker is asked about, in the forms that a job needs. One can serve many calls. */
export class Roster {
  readonly resources: readonly Resource[];
  readonly idsJson: string;
  /** Undefined when none of them has any. */
  readonly paramsJson: string | undefined;

  constructor(readonly candidates: readonly Candidate[]) {
    this.resources = candidates.map(({ mock }) => mock.resource);
    this.idsJson = JSON.stringify(this.resources.map(({ id }) => id));
    const hasParams = candidates.some(({ params }) => params !== NO_PARAMS);
    this.paramsJson = hasParams ? JSON.stringify(candidates.map(({ params }) => params)) : undefined;
  }
}
