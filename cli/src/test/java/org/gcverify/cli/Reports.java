package org.gcverify.cli;

import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.xml.sax.SAXException;

/** Reads a report's folder as its users' tools would. */
final class Reports {
  private Reports() {}

  static List<?> schemaErrors(Path folder) throws IOException {
    return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
        .getSchema(Files.readString(folder.resolve("report.schema.json")), InputFormat.JSON)
        .validate(Files.readString(folder.resolve("report.json")), InputFormat.JSON);
  }

  static Element junit(Path folder) throws IOException {
    try {
      return DocumentBuilderFactory.newInstance()
          .newDocumentBuilder()
          .parse(folder.resolve("junit.xml").toFile())
          .getDocumentElement();
    } catch (SAXException | ParserConfigurationException malformed) {
      throw new AssertionError(malformed);
    }
  }
}
