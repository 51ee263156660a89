export const xsd = (namespace, content, more = '') =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" elementFormDefault="qualified" ${more}
    ${namespace && `targetNamespace="${namespace}" xmlns="${namespace}"`}>${content}</xs:schema>`;

export const element = (name, type) => `<xs:element name="${name}" type="${type}"/>`;

export const code = (length) =>
  `<xs:simpleType name="Code"><xs:restriction base="xs:string"><xs:maxLength value="${length}"/></xs:restriction></xs:simpleType>`;

export const envelope = (body, more = '') =>
  `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/" ${more}><s:Body>${body}</s:Body></s:Envelope>`;
