import { nativeEngine } from '../../src/xml/xsd/native-engine.js';

function hasLibxmljs2() {
  try {
    return Boolean(nativeEngine());
  } catch {
    return false;
  }
}

/** libxmljs2 is optional and does not build everywhere, but CI must have it. */
export const XSD_ENGINES =
  process.env.CI || hasLibxmljs2() ? ['libxml2-wasm', 'libxmljs2'] : ['libxml2-wasm'];
