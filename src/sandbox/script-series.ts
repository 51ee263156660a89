import type { Limits } from '../model/limits.js';
import type { MockRequest } from '../model/request.js';
import type { ScriptOutput, ScriptRunner } from '../model/script-output.js';
import type { CrossingOutput } from './isolate/crossing.js';
import { numberPiece, PieceReader, textPiece } from './isolate/pieces.js';
import { readResponse } from './isolate/result-text.js';
import { fromCrossing, toCrossing } from './request-crossing.js';
import type { ScriptIsolate } from './script-isolate.js';
import type { ScriptList } from './script-list.js';

/** Beside a larger body or output, a crossing costs nothing to speak of. */
const MOST_BODY_BYTES = 8192;
const MOST_OUTPUT_CHARACTERS = 65_536;

export interface SeriesResult {
  /** For the first calls: which of the list's mocks has responded, and a runner that gives its response. */
  readonly responses: readonly { readonly winner: number; readonly scripts: ScriptRunner }[];
  /** Set when the call after those has run too, for this long. A `ScriptSession` must take it up at once. */
  readonly begunMs?: number;
}

/** Calls that run the same scripts, and cross into the isolate together: a crossing costs more than most scripts. */
export class ScriptSeries {
  #pieces = '';
  #length = 0;
  #headJson?: string;

  constructor(
    private readonly list: ScriptList,
    private readonly limits: Limits,
  ) {}

  hasRoomFor(request: MockRequest): boolean {
    return this.#length < this.list.seriesLength && request.data.body.length <= MOST_BODY_BYTES;
  }

  /** Gives false for a call that must cross alone. */
  add(request: MockRequest, seed: number): boolean {
    const { headJson, text, latin1Bytes, xmlText } = toCrossing(request, this.limits.depth);
    if (latin1Bytes !== undefined || xmlText !== undefined) return false;
    this.#pieces +=
      numberPiece(seed) + textPiece(headJson === this.#headJson ? '' : headJson) + textPiece(text);
    this.#headJson = headJson;
    this.#length++;
    return true;
  }

  /** @throws when the isolate fails, which any of the calls may have caused. */
  run(isolate: ScriptIsolate): SeriesResult {
    if (this.#length === 0) return { responses: [] };
    const started = performance.now();
    const reader = new PieceReader(this.#cross(isolate));
    const responses = [];
    let begunMs: number | undefined;
    while (reader.hasMore) {
      const written = reader.text();
      // The isolate has only the wall clock, which can jump.
      if (written === '') begunMs = Math.min(reader.number(), performance.now() - started);
      else {
        const { winner, output } = readResponse(written);
        responses.push({ winner, scripts: new FinishedScript(output) });
      }
    }
    this.list.noteSeries(responses.length, this.#length);
    return { responses, begunMs };
  }

  #cross(isolate: ScriptIsolate): string {
    const mostOutput = Math.min(MOST_OUTPUT_CHARACTERS, this.limits.scriptOutputBytes);
    try {
      return isolate.runSeries(this.list.json, this.#pieces, mostOutput);
    } catch (error) {
      this.list.noteSeries(0, this.#length);
      throw error;
    }
  }
}

class FinishedScript implements ScriptRunner {
  constructor(private readonly output: CrossingOutput) {}

  response(): ScriptOutput {
    return fromCrossing(this.output);
  }

  headers(): never {
    throw new Error('a mock with a script for its headers cannot run in a series');
  }
}
