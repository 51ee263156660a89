const post = (body) => ({ method: 'POST', body });
const body = (...bodyPatterns) => ({ bodyPatterns });
const soap = (content) =>
  post(
    `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>${content}</s:Body></s:Envelope>`,
  );

/** As in match-cases.js. */
export const XML = [
  [
    body({ equalToXml: '<r b="1" c="2"><a>1</a><a>*</a><b/></r>' }),
    [
      post('<?xml version="1.0"?>\n<r c="2" b="1"> <b></b><!-- x --><a> 1 </a><a>*</a></r>'),
      post('<r xmlns="urn:r" b="1" c="2"><a>1</a><a>*</a><b/></r>'),
    ],
    [
      post('<r b="1" c="2"><a>*</a><a>1</a><b/></r>'),
      post('<r b="1" c="2"><a>1</a><a>2</a><b/></r>'),
      post('x'),
      soap('<r b="1" c="2"><a>1</a><a>*</a><b/></r>'),
    ],
  ],
  [
    body({ equalToXml: '<x:r xmlns:x="urn:r"><x:a/></x:r>' }),
    [post('<r xmlns="urn:r"><a/></r>')],
    [post('<r xmlns="urn:s"><a/></r>')],
  ],
  [
    body({ equalToXml: '<r xmlns="urn:r">a</r>', exemptedComparisons: ['NAMESPACE_URI', 'TEXT_VALUE'] }),
    [post('<r xmlns="urn:s">b</r>')],
    [post('<s>a</s>')],
  ],
  [
    body({ equalToXml: soap('<Get xmlns="urn:a"><id>1</id></Get>').body }),
    [soap('<a:Get xmlns:a="urn:a"><a:id>1</a:id></a:Get>')],
    [soap('<Get xmlns="urn:a"><id>2</id></Get>')],
  ],
  [
    body({
      equalToXml:
        '<r id="${xmlunit.ignore}"><a>${xmlunit.isNumber}</a><a>${xmlunit.matchesRegex(^x\\d$)}</a><b>*</b></r>',
      enablePlaceholders: true,
    }),
    [post('<r id="z"><a>1.5</a><a>x1</a><b>*</b></r>')],
    [
      post('<r id="z"><a>n</a><a>x1</a><b>*</b></r>'),
      post('<r id="z"><a>1</a><a>y1</a><b>*</b></r>'),
      post('<r id="z"><a>1</a><a>x1</a><b>c</b></r>'),
    ],
  ],
  [
    body({
      equalToXml: '<r>[[xmlunit.ignore]]</r>',
      enablePlaceholders: true,
      placeholderOpeningDelimiterRegex: '\\[\\[',
      placeholderClosingDelimiterRegex: ']]',
    }),
    [post('<r>a</r>'), post('<r/>')],
    [post('<s/>')],
  ],
  [
    body({ matchesXPath: "/Envelope/Body/Get[id = '1']" }),
    [soap('<m:Get xmlns:m="urn:m"><m:id>1</m:id></m:Get>')],
    [soap('<Get><id>2</id></Get>'), post('{}')],
  ],
  [body({ matchesXPath: "//*[local-name()='a']" }), [post('<r><a/></r>')], [post('<r/>')]],
  [body({ matchesXPath: '//m:Get' }), [], [soap('<m:Get xmlns:m="urn:m"/>')]],
  [
    body({ matchesXPath: '//x:Get', xPathNamespaces: { x: 'urn:m' } }),
    [soap('<m:Get xmlns:m="urn:m"/>')],
    [soap('<Get/>')],
  ],
  [body({ matchesXPath: "//a/text() = 'x'" }), [post('<a>x</a>'), post('<a>y</a>')], [post('a')]],
  [body({ matchesXPath: '//a[' }), [], [post('<a/>')]],
  [body({ matchesXPath: "//a[matches(., 'x')]" }), [], [post('<a>x</a>')]],
  [
    body({ matchesXPath: { expression: '//a/text()', equalTo: 'x' } }),
    [post('<r><a>y</a><a>x</a></r>')],
    [post('<a> x</a>'), post('<r/>')],
  ],
  [
    body({ matchesXPath: { expression: '//a/@b', doesNotContain: 'x' } }),
    [post('<a b="y"/>')],
    [post('<a b="x"/>'), post('<a/>')],
  ],
  [body({ matchesXPath: { expression: '//a', equalTo: 'x' } }), [], [post('<a>x</a>')]],
  [
    body({ matchesXPath: { expression: '//a', contains: 'b="é"' } }),
    [post('<r><a b="é"/></r>')],
    [post('<r b="é"><a/></r>')],
  ],
  [
    body({ matchesXPath: { expression: '//a', equalToXml: '<a>x</a>' } }),
    [post('<r><a>x</a></r>')],
    [post('<r><a>y</a></r>')],
  ],
  [
    body({ matchesXPath: { expression: 'count(//a)', equalTo: '2' } }),
    [post('<r><a/><a/></r>')],
    [post('<a/>')],
  ],
  [
    body({ matchesXPath: { expression: '//a/text()', matchesJsonPath: '$.b' } }),
    [post('<a>{"b":1}</a>')],
    [post('<a>{}</a>')],
  ],
];
