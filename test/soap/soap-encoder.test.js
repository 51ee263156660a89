import { describe, expect, it } from 'vitest';
import { MockRequest } from '../../src/http/request.js';
import { faultReply } from '../../src/respond/envelope/fault-reply.js';
import { soapEncoder } from '../../src/respond/envelope/soap-encoder.js';
import { soapVersionOf } from '../../src/respond/envelope/version.js';
import { parseXml } from '../../src/xml/parse-xml.js';

const V11 = 'http://schemas.xmlsoap.org/soap/envelope/';
const V12 = 'http://www.w3.org/2003/05/soap-envelope';
const WSA = 'http://www.w3.org/2005/08/addressing';

const request = (body, headers = {}) =>
  new MockRequest({
    method: 'POST',
    url: '/',
    rawHeaders: Object.entries(headers).flat(),
    body: Buffer.from(body),
  });
const envelope = (namespace, header = '') =>
  `<e:Envelope xmlns:e="${namespace}" xmlns:a="${WSA}">${header}<e:Body><Get/></e:Body></e:Envelope>`;
const call11 = request(envelope(V11));
const call12 = request(envelope(V12));
const encode = soapEncoder(true);
const xml = (text) => ({ body: { kind: 'xml', text } });

describe('the version of a call', () => {
  it.each([
    ['1.2', `<?xml version="1.0"?><!-- <Envelope xmlns="${V11}"> -->\n<Envelope a='>' xmlns='${V12}'/>`, {}],
    ['1.1', envelope(V11), { 'content-type': 'application/soap+xml' }],
    ['1.2', 'broken', { 'content-type': 'application/soap+xml; action="urn:x"' }],
    ['1.1', '', { soapaction: '""' }],
    [undefined, `<order xmlns:s="${V11}"/>`, { 'content-type': 'text/xml' }],
    [undefined, `{"text":"<Envelope xmlns='${V11}'>"}`, {}],
  ])('is %s for %s', (version, body, headers) => {
    expect(soapVersionOf(request(body, headers))).toBe(version);
  });
});

describe('wrapping', () => {
  it("uses the request's version and drops an XML declaration", () => {
    expect(encode(xml('<?xml version="1.0"?>\n<a/>'), call12)).toEqual({
      body: `<soap:Envelope xmlns:soap="${V12}"><soap:Body><a/></soap:Body></soap:Envelope>`,
      contentType: 'application/soap+xml; charset=utf-8',
    });
  });

  it('takes a fixed version, a prefix and more namespaces', () => {
    const fixed = soapEncoder({ version: '1.1', prefix: 'soap-env', namespaces: { wsa: WSA } });
    const root = parseXml(fixed(xml('<wsa:To/>'), call12).body);
    expect(root).toMatchObject({ prefix: 'soap-env', namespace: V11 });
  });

  it('leaves a whole envelope as it is', () => {
    expect(encode(xml(envelope(V11)), call12)).toEqual({
      body: envelope(V11),
      contentType: 'text/xml; charset=utf-8',
    });
  });

  it('writes JSON as elements, with its digits', () => {
    const text = '{"order":{"@id":"a\\"b","line":[1.10,"<"],"note":null}}';
    expect(encode({ body: { kind: 'json', text } }, call11).body).toContain(
      '<order id="a&quot;b"><line>1.10</line><line>&lt;</line><note xmlns:xsi=',
    );
  });

  it('names a key that cannot be an element', () => {
    expect(() => encode({ body: { kind: 'json', text: '{"a":{"b c":1}}' } }, call11)).toThrow('body.a.b c');
  });

  it.each([
    ['a fragment', '<a/>'],
    ['an envelope', envelope(V11)],
    ['an envelope with an empty header', envelope(V11, '<e:Header/>')],
    ['an envelope with headers', envelope(V11, '<e:Header><a:To>x</a:To></e:Header>')],
  ])('relates %s to the MessageID', (_, content) => {
    const call = request(envelope(V11, '<e:Header><a:MessageID> urn:a&amp;b </a:MessageID></e:Header>'));
    const [header, body] = parseXml(encode(xml(content), call).body).children;
    expect(header.children.at(-1)).toMatchObject({
      name: 'RelatesTo',
      namespace: WSA,
      children: ['urn:a&b'],
    });
    expect(body.name).toBe('Body');
  });

  it('answers a MessageID that is not well-formed', () => {
    const call = request(envelope(V11, '<e:Header><a:MessageID>a & b</a:MessageID></e:Header>'));
    expect(encode(xml('<a/>'), call).body).toContain('>a &amp; b</wsa:RelatesTo>');
  });

  it('sends attachments that read back unchanged', () => {
    const bytes = Buffer.from([0, 255, 13, 10, 45, 45]);
    const sent = encode(
      { ...xml('<a/>'), attachments: [{ id: 'f@x', contentType: 'image/png', bytes }] },
      call12,
    );
    const received = request(sent.body, { 'content-type': sent.contentType });
    expect(soapVersionOf(received)).toBe('1.2');
    expect(received.parts[1]).toMatchObject({ id: 'f@x', contentType: 'image/png', bytes });
  });

  it('refuses an attachment id that would add a header', () => {
    const attachments = [{ id: 'a\r\nX: y', contentType: 'a/b', bytes: Buffer.alloc(0) }];
    expect(() => encode({ ...xml('<a/>'), attachments }, call11)).toThrow('cannot be a Content-ID');
  });
});

describe('faults', () => {
  it.each([
    [call11, { code: 'Sender' }, 500, '<faultcode>soap:Client</faultcode>'],
    [call12, { code: 'soapenv:Client' }, 400, '<soap:Value>soap:Sender</soap:Value>'],
    [call12, { code: 'Server' }, 500, '<soap:Value>soap:Receiver</soap:Value>'],
    [call11, { code: 'Client', subcode: 'Auth' }, 500, '<faultcode>soap:Client.Auth</faultcode>'],
    [call12, { code: 'Client.Auth' }, 400, '<soap:Subcode><soap:Value>Auth</soap:Value>'],
    [call11, { code: '{urn:bank}Frozen' }, 500, '<faultcode xmlns:code="urn:bank">code:Frozen</faultcode>'],
    [call12, { code: 'Frozen' }, 500, 'Receiver</soap:Value><soap:Subcode><soap:Value>Frozen<'],
  ])('writes code %# in the version of the call', (call, fault, status, written) => {
    const reply = faultReply(call, { reason: 'a < b', ...fault });
    expect(reply.status).toBe(status);
    expect(reply.body.toString()).toContain(written);
    expect(reply.body.toString()).toContain('a &lt; b');
  });

  it('gives a hand-written Fault the status of one', () => {
    expect(encode(xml('<soap:Fault><faultcode>soap:Server</faultcode></soap:Fault>'), call11).status).toBe(
      500,
    );
    expect(encode(xml('<Fault>a business element</Fault>'), call11).status).toBeUndefined();
  });
});
