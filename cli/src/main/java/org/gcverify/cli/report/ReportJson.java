package org.gcverify.cli.report;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.gcverify.cli.output.OutcomeJson;
import org.gcverify.conformance.design.Property;

/** The report for programs. The keys are described in docs/formats.md. */
public final class ReportJson {
  private static final int FORMAT_VERSION = 1;

  private ReportJson() {}

  public static ObjectNode of(Report report) {
    List<Certificate> certificates = report.certificates();
    ObjectNode json =
        OutcomeJson.start(
            report.verdict(), certificates.size() == 1 ? certificates.get(0).design() : null);
    json.put("formatVersion", FORMAT_VERSION);
    json.put("gcverify", report.version()).put("created", report.created().toString());
    certificates.stream()
        .flatMap(each -> each.refutation().stream())
        .findFirst()
        .ifPresent(refutation -> addRefutation(refutation, json));
    json.putArray("results").addAll(certificates.stream().map(ReportJson::of).toList());
    return json;
  }

  private static ObjectNode of(Certificate certificate) {
    ObjectNode json = OutcomeJson.start(certificate.verdict(), certificate.design());
    json.put("target", certificate.target());
    json.set("properties", OutcomeJson.tree(Property.names(certificate.properties())));
    certificate.refutation().ifPresent(refutation -> addRefutation(refutation, json));
    json.putArray("evidence").addAll(certificate.evidence().stream().map(ReportJson::of).toList());
    json.putArray("necessity")
        .addAll(certificate.necessity().stream().map(ReportJson::of).toList());
    json.set("notes", OutcomeJson.tree(certificate.design().remarks()));
    return json.set("omissions", OutcomeJson.tree(certificate.omissions()));
  }

  private static ObjectNode of(Necessity necessity) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("safeguard", necessity.safeguard().setting()).put("off", necessity.safeguard().off());
    json.put("keeps", necessity.safeguard().keeps().name())
        .put("finding", necessity.finding().toString());
    if (necessity.onSpec() != null) {
      json.set("spec", of(necessity.onSpec()));
    }
    return json.set("java", of(necessity.onJava()));
  }

  private static ObjectNode of(Evidence evidence) {
    ObjectNode json =
        JsonNodeFactory.instance.objectNode().put("engine", evidence.engine().command());
    evidence.traceFile().ifPresent(file -> json.put("traceFile", file));
    evidence.logFile().ifPresent(file -> json.put("logFile", file));
    return json.setAll(OutcomeJson.of(evidence.outcome(), evidence.design()));
  }

  private static void addRefutation(Evidence refutation, ObjectNode json) {
    refutation.outcome().property().ifPresent(name -> json.put("property", name));
    refutation.traceFile().ifPresent(file -> json.put("traceFile", file));
    refutation.outcome().trace().ifPresent(trace -> OutcomeJson.addTrace(trace, json));
  }
}
