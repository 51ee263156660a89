// The build writes this module from the types that it names.
import type { IdentityDefinition } from '../https-definition.js';
import type { MatchDefinition } from '../match-definition.js';
import type { MockDefinition } from '../mock-definition.js';
import type { ResponseDefinition, RewriteDefinition } from '../response-definition.js';
import type { ServiceDefinition } from '../service-definition.js';
import type { DefinitionsOf, FieldsOf } from './schema.js';

export const mockDefinitions: DefinitionsOf<MockDefinition | MatchDefinition | ResponseDefinition>;
export const clientIdentityFields: FieldsOf<IdentityDefinition>;
export const rewriteFields: FieldsOf<RewriteDefinition>;
export const serviceFields: FieldsOf<ServiceDefinition>;
