import type { Extension } from '../runtime/extension.js';
import { BASE64 } from './base64.js';
import { CALENDAR } from './time/calendar.js';
import { DATES } from './time/dates.js';
import { JAVA_TIME } from './time/java-time.js';
import { MARKUP_BUILDER } from './xml/markup-builder.js';
import { STREAMING_MARKUP_BUILDER } from './xml/streaming-markup-builder.js';
import { WRITERS } from './xml/writers.js';
import { XML_SLURPER } from './xml/xml-slurper.js';
import { XML_UTIL } from './xml/xml-util.js';

/** What only some scripts need, and the others do not load. */
export const EXTENSIONS: readonly Extension[] = [
  BASE64,
  CALENDAR,
  DATES,
  JAVA_TIME,
  MARKUP_BUILDER,
  STREAMING_MARKUP_BUILDER,
  WRITERS,
  XML_SLURPER,
  XML_UTIL,
];
