package org.gcverify.collectors.large;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.lifecycle.PerProperty;
import net.jqwik.api.lifecycle.PropertyExecutionResult;

/** For a property of a {@link RandomProgram} that must be refuted, by a short program. */
public final class MustFailAndShrink implements PerProperty.Lifecycle {
  @Override
  public void onSuccess() {
    throw new AssertionError("no program exposed the fault");
  }

  @Override
  public PropertyExecutionResult onFailure(PropertyExecutionResult result) {
    RandomProgram shrunk = (RandomProgram) result.falsifiedParameters().orElseThrow().get(0);
    assertThat(result.throwable().orElseThrow()).isInstanceOf(AssertionError.class);
    assertThat(shrunk.instructions().size()).as("instructions after shrinking").isLessThan(25);
    return result.mapToSuccessful();
  }
}
