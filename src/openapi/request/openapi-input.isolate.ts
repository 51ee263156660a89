import type { InputLibrary } from '../../sandbox/isolate/input-reader.js';
import { FILE_KEY, type InputCall } from './input-call.js';

const openApiInput: InputLibrary = () => (view, call, request) => {
  if (view !== 'input') return null;
  const { json, body, step } = call as InputCall;
  const parts = request.newParts();
  const withFile = (_key: string, value: Record<string, number> | null): unknown =>
    typeof value?.[FILE_KEY] === 'number' ? parts?.[value[FILE_KEY]] : value;
  const input = JSON.parse(json, parts ? withFile : undefined) as { body?: unknown };
  if (body === 'json') input.body = readJson(request.text);
  else if (body) input.body = body === 'text' ? request.text : request.newBytes();
  return step ? Object.defineProperty(input, Symbol.for('mockwright.step'), { value: step }) : input;
};

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** A whole number beyond the safe ones becomes a string, so that no digit is lost. */
function readJson(text: string): unknown {
  const keepDigits = (token: string): string =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token;
  try {
    return JSON.parse(/\d{16}/.test(text) ? text.replace(STRING_OR_NUMBER, keepDigits) : text);
  } catch {
    return text;
  }
}

export default openApiInput;
