package org.gcverify.conformance.jpf;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JpfReportTest {
  private static final String RULE = "====================================================== ";

  @ParameterizedTest
  @CsvSource({
    "0, search finished: today, true, false",
    "1, search finished: today, true, true",
    "0, statistics, true, true",
    "0, search finished: today, false, true"
  })
  void onlyASearchThatEndedUnconstrainedCounts(
      int constraints, String lastTopic, boolean endedByItself, boolean fails) {
    JpfReport report = new JpfReport();
    List.of(
            RULE + "results",
            "no errors detected",
            RULE + "statistics",
            "search: maxDepth=9,constraints=" + constraints,
            RULE + lastTopic)
        .forEach(report::read);
    report.close(endedByItself, "");

    assertThat(report.failure().isPresent()).isEqualTo(fails);
  }
}
