import type { MatchDefinition } from '../match-definition.js';
import { type Fields, record, type Schema } from './schema.js';

const matchFields: Fields<MatchDefinition> = {
  host: {},
  path: {},
  params: {},
  query: {},
  headers: {},
  cookies: {},
  soapAction: {},
  json: {},
};

export const matchDefinitions: Record<string, Schema> = { match: record(matchFields) };
