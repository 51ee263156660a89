import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TextSyntaxError } from '../../src/base/errors.js';
import { FoldedElement } from '../../src/xml/quick/folded-element.js';
import { readQuickly } from '../../src/xml/quick/read-quickly.js';
import { readWithLibrary } from '../../src/xml/read-with-library.js';
import { withEdits } from '../support/edits.js';
import { serve } from '../support/server.js';

const DEPTH = 4;
const SAMPLE = `<?xml version="1.0" encoding="UTF-8"?>
<s:Envelope xmlns:s="urn:s" xmlns='urn:d'>
  <s:Body s:a="1 &lt;\t2" b='">'>
    <order.v-2 __proto__="x"><constructor/><id>007 &amp; żółw &#x1F60A; 😊 ]]</id><e></e></order.v-2>
    <!--Optional:-->
    <żółw x = "1" >a<!-- b --><![CDATA[<&amp;]]><?c d?>e</żółw >
  </s:Body>
</s:Envelope>
`;

const asData = (node) =>
  typeof node === 'string'
    ? node
    : [node.name, node.prefix, node.namespace, node.attributes, [...node.scope], node.children.map(asData)];

function outcomeOf(read, text, maxDepth) {
  try {
    return asData(read(text, maxDepth));
  } catch (error) {
    if (!(error instanceof TextSyntaxError)) throw error;
    return `${error.line}:${error.column} ${error.message}`;
  }
}

test('everyday XML gives the tree that fast-xml-parser gives', () => {
  expect(asData(readQuickly(SAMPLE, DEPTH))).toEqual(asData(readWithLibrary(SAMPLE, DEPTH)));
});

test('an element is the same in a large tree as in a small one', () => {
  const item = (at) => `<p:n${at} p:a="${at}" b="2">x<p:c/>y<d>${at}</d></p:n${at}>`;
  const childrenOf = (items) => readQuickly(`<r xmlns:p="urn:p">${items.join('')}</r>`, DEPTH).children;
  const items = Array.from({ length: 2500 }, (_, at) => item(at));
  expect(childrenOf(items).map(asData)).toEqual(items.map((one) => asData(childrenOf([one])[0])));
});

test('a folded element reads as a whole one, and hides no fault', () => {
  const inner = SAMPLE.slice(SAMPLE.indexOf('<s:Envelope'));
  const list = (last) =>
    `<r xmlns:p="urn:p">${' '.repeat(500_000)}${`<p:a/><p:b c="d">${'<e>f</e>'.repeat(20)}</p:b>${inner}`.repeat(20)}${last}</r>`;
  const folded = readQuickly(list(''), 10, true);
  expect(folded.children.filter((child) => child instanceof FoldedElement).length).toBeGreaterThan(20);
  expect(asData(folded)).toEqual(asData(readWithLibrary(list(''), 10)));
  expect(() => readQuickly(list('<a><undeclared:b/></a>'), 10, true)).toThrow('is not declared');
});

test('a script can read and echo the far end of a large message', async () => {
  const lines = Array.from(
    { length: 20_000 },
    (_, at) => `<o:line n="${at}"><o:sku>s&amp;${at}</o:sku></o:line>`,
  );
  const server = await serve({
    response: `req => {
      const last = req.xml.children().at(-1);
      return [req.xml.findAll('//sku').length, last.attr('n'), last.text('sku'), String(xml\`\${last}\`)];
    }`,
  });
  const { json } = await server.call('/', { body: `<o:order xmlns:o="urn:o">${lines.join('')}</o:order>` });
  const echoed = '<o:line xmlns:o="urn:o" n="19999"><o:sku>s&amp;19999</o:sku></o:line>';
  expect(json).toEqual([20_000, '19999', 's&19999', echoed]);
});

test('damaged XML gives the same tree, or the same fault, as with fast-xml-parser', () => {
  const piece = fc.constantFrom(
    ...Array.from(' \n\t<>/="\':;&?!]-.1aé\0\x01\uD800\uFFFE'),
    ...[
      '',
      '',
      '<a>',
      '</a>',
      '<a/>',
      '<a><a/></a>',
      '<p:a/>',
      '<!--a-->',
      '<![CDATA[a]]>',
      '<?a?>',
      '?>',
      ']]>',
    ],
    ...['&amp;', '&#0;', '&#10;', '&nbsp;', ' b="1"', ' xmlns=""', ' xmlns:s=""', ' xmlns:p="urn:s" p:a=""'],
  );
  const edit = fc.tuple(fc.noBias(fc.nat(SAMPLE.length)), fc.constantFrom(0, 0, 0, 1, 2, 7, 500), piece);
  let accepted = 0;
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
    const text = withEdits(SAMPLE, edits);
    const outcome = outcomeOf(readQuickly, text, DEPTH);
    if (Array.isArray(outcome)) accepted++;
    expect(outcome).toEqual(outcomeOf(readWithLibrary, text, DEPTH));
  });
  fc.assert(property, { seed: 8, numRuns: 10_000 });
  expect(accepted).toBeGreaterThan(1000);
});
