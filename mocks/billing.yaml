# A whole SOAP service from its WSDL. Point a client at http://localhost:8080/ws/billing?wsdl
# The operations that are not listed here answer with a generated sample.
version: 1
mocks:
  - name: billing
    path: /ws/billing
    wsdl: ../schemas/billing.wsdl
    validateResponses: true
    operations:
      GetInvoice:
        response: |
          req => {
            const number = req.soap.text('number');
            if (number === 'INV-0000') {
              return fault({ code: 'Client', reason: 'No such invoice', name: 'UnknownInvoice', detail: { number } });
            }
            return { invoice: { number, currency: 'EUR', total: '99.90', status: 'OPEN' } };
          }
      PayInvoice:
        body: { receiptId: R-1, paidAt: '2025-01-15T09:30:00Z' }
