import bank.*;
import java.math.BigDecimal;
import java.net.URL;
import java.util.*;
import javax.xml.namespace.QName;
import javax.xml.soap.*;
import javax.xml.ws.*;
import javax.xml.ws.handler.*;
import javax.xml.ws.handler.soap.*;
import javax.xml.ws.soap.SOAPFaultException;

/** Uses the example bank through the classes of wsimport. Takes the WSDL's URL and the URL to notify. */
public class BankClient {
  public static void main(String[] args) throws Exception {
    BankService service = new BankService(new URL(args[0]));
    Bank ann = logIn(service, "ann", "ann-secret");
    Booking first = ann.transfer("0003", new BigDecimal("0.10"), args[1]);
    System.out.println("booked " + first.getId() + " in " + first.getBookedAt().getYear());
    ann.transfer("0003", new BigDecimal("0.20"), null);
    ann.transfer("0002", new BigDecimal("30"), null);

    Holder<Integer> next = new Holder<>(0);
    for (int pages = 0; next.value != null && pages < 5; pages++) {
      Holder<List<Booking>> page = new Holder<>();
      ann.listTransfers(next.value, 2, page, next);
      System.out.println("page " + page.value.stream().map(Booking::getAmount).toList());
    }

    Holder<String> account = new Holder<>(), owner = new Holder<>();
    Holder<BigDecimal> balance = new Holder<>();
    logIn(service, "zoe", "zoe-secret").getBalance(account, owner, balance);
    System.out.println(account.value + " " + owner.value + " " + balance.value);

    try {
      ann.transfer("0002", new BigDecimal("69.71"), null);
    } catch (InsufficientFunds_Exception fault) {
      System.out.println("only " + fault.getFaultInfo().getBalance());
    }
    try {
      ann.transfer("0009", BigDecimal.ONE, null);
    } catch (UnknownAccount_Exception fault) {
      System.out.println("no account " + fault.getFaultInfo().getAccount());
    }
    try {
      logIn(service, "ann", "bob-secret").getBalance(account, owner, balance);
    } catch (SOAPFaultException fault) {
      System.out.println(fault.getFault().getFaultCodeAsQName().getLocalPart());
    }
  }

  static Bank logIn(BankService service, String name, String password) {
    Bank port = service.getBankPort();
    ((BindingProvider) port).getBinding().setHandlerChain(List.of(new Login(name, password)));
    return port;
  }

  /** JAX-WS has no WS-Security of its own, so a handler adds the UsernameToken. */
  record Login(String name, String password) implements SOAPHandler<SOAPMessageContext> {
    static final String WSSE = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd";

    public boolean handleMessage(SOAPMessageContext context) {
      if (!(Boolean) context.get(MessageContext.MESSAGE_OUTBOUND_PROPERTY)) return true;
      try {
        SOAPEnvelope envelope = context.getMessage().getSOAPPart().getEnvelope();
        SOAPHeader header = envelope.getHeader() == null ? envelope.addHeader() : envelope.getHeader();
        SOAPHeaderElement security = header.addHeaderElement(new QName(WSSE, "Security", "wsse"));
        security.setMustUnderstand(true);
        SOAPElement token = security.addChildElement("UsernameToken", "wsse");
        token.addChildElement("Username", "wsse").addTextNode(name);
        token.addChildElement("Password", "wsse").addTextNode(password);
        return true;
      } catch (SOAPException error) {
        throw new WebServiceException(error);
      }
    }

    public boolean handleFault(SOAPMessageContext context) { return true; }
    public void close(MessageContext context) {}
    public Set<QName> getHeaders() { return Set.of(); }
  }
}
