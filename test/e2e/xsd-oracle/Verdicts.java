import java.io.*;
import java.nio.charset.StandardCharsets;
import javax.xml.XMLConstants;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.*;
import org.xml.sax.SAXException;

/** Reads texts that each end in NUL: S and a schema, or D and a document. Prints 1 or 0 for each document. */
public class Verdicts {
  public static void main(String[] arguments) throws Exception {
    SchemaFactory factory = SchemaFactory.newInstance(XMLConstants.W3C_XML_SCHEMA_NS_URI);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "");
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    factory.setProperty("http://www.oracle.com/xml/jaxp/properties/maxOccurLimit", "0");
    Validator validator = null;
    StringBuilder verdicts = new StringBuilder();
    for (String text : new String(System.in.readAllBytes(), StandardCharsets.UTF_8).split("\0")) {
      StreamSource source = new StreamSource(new StringReader(text.substring(1)));
      try {
        if (text.startsWith("S")) validator = factory.newSchema(source).newValidator();
        else {
          validator.validate(source);
          verdicts.append('1');
        }
      } catch (SAXException | java.util.MissingResourceException refusal) {
        // JDK 17 has no words for one of its refusals, and fails as it looks them up.
        if (text.startsWith("S")) throw new IllegalArgumentException(text, refusal);
        verdicts.append('0');
      }
    }
    System.out.print(verdicts);
  }
}
