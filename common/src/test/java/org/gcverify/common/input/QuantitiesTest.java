package org.gcverify.common.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.assertj.core.api.Assertions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuantitiesTest {
  @ParameterizedTest
  @CsvSource({
    "RATE, 20MB/s, 20e6",
    "RATE, 20 MiB/s, 20971520",
    "RATE, 20 mb / S, 20e6",
    "RATE, 2kB/ms, 2e6",
    "RATE, 20MBps, 20e6",
    "SIZE, 1.5GiB, 1610612736",
    "SIZE, 64 bytes, 64",
    "SIZE, 0, 0",
    "SIZE, 4kb, 4000",
    "TIME, 10ms, 0.01",
    "TIME, 500us, 5e-4",
    "TIME, 500 \u00b5s, 5e-4",
    "TIME, 10MS, 0.01",
    "TIME, 1e-3s, 1e-3",
    "SHARE, 70%, 0.7",
    "SHARE, 70 %, 0.7",
    "SHARE, .7, 0.7",
    "SHARE, 1, 1"
  })
  void readsWhatEngineersType(Dimension unit, String text, double value) {
    assertThat(Quantities.parse("x", text, unit, Place.NOWHERE))
        .isCloseTo(value, Assertions.withinPercentage(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          RATE  | 20       | has no unit
          RATE  | 20Mb/s   | could be bits
          RATE  | 20 Mbps  | could be bits
          RATE  | 20Mbit/s | could be bits
          RATE  | 20MB     | must be a rate
          SIZE  | 20MB/s   | must be a size
          SIZE  | 512M     | write MB or MiB
          SIZE  | 1,5GB    | a comma
          SIZE  | 1 5GB    | must be a size
          SIZE  | -1MB     | is negative
          SIZE  | 1e400B   | outside the limits
          SIZE  | NaN      | must be a size
          TIME  | 10m      | write ms or min
          TIME  | 10MB     | must be a time
          SHARE | 70       | write a percentage with %
          SHARE | 170%     | more than 100%
          """)
  void refusesTheRestWithItsCause(Dimension unit, String text, String cause) {
    assertThatThrownBy(() -> Quantities.parse("x", text, unit, Place.of("f").at(3)))
        .isInstanceOf(BadInput.class)
        .hasMessageStartingWith("f:3: x ")
        .hasMessageContaining(cause);
  }
}
