package org.gcverify.collectors.programs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ChoicesTest {
  @Test
  void itTakesEachPathOnceThoughLaterChoicesDependOnEarlierOnes() {
    List<String> paths = new ArrayList<>();

    Choices.exhaust(
        choices -> {
          int first = choices.below(3);
          paths.add(first + (first == 1 ? "" : choices.among(List.of("a", "b"))));
        });

    assertThat(paths).containsExactly("0a", "0b", "1", "2a", "2b");
  }

  @Test
  void aFailureNamesItsChoices() {
    assertThatThrownBy(
            () ->
                Choices.exhaust(
                    choices -> assertThat(choices.below(2) * choices.below(3)).isLessThan(2)))
        .hasMessage("after the choices [1, 2]");
  }
}
