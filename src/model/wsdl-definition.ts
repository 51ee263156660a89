/** The fields of a mock that is served from a WSDL. */
export interface WsdlDefinition {
  wsdl?: string;
  /** Whether requests are validated against the WSDL's schemas. The default is true. */
  validate?: boolean;
}
