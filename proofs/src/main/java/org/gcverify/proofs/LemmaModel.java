package org.gcverify.proofs;

import com.microsoft.z3.Context;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gcverify.proofs.smt.Lemmas;
import org.gcverify.proofs.smt.Shape;

/**
 * The model in which TLC tries a module's lemmas. Its states are a seeded walk through the typed
 * states of a small instance, reachable or not, since an induction meets both.
 */
public final class LemmaModel {
  public static final int SAMPLES = 100;

  private LemmaModel() {}

  /** Empty if the assumptions have no small instance. */
  public static Optional<InstanceModel> of(Lemmas lemmas) {
    Map<String, Integer> sizes = Prover.smallInstance(lemmas.typedStates()).orElse(null);
    if (sizes == null) {
      return Optional.empty();
    }
    Instance instance = new Instance(lemmas.signature(), sizes, Map.of());
    try (Context z3 = new Context()) {
      return Optional.of(of(lemmas, instance, new Sampler(z3, lemmas.typedStates(), instance)));
    } catch (IllegalStateException beyondZ3) {
      return Optional.empty();
    }
  }

  private static InstanceModel of(Lemmas lemmas, Instance instance, Sampler sampler) {
    InstanceModel.Builder model =
        new InstanceModel.Builder(lemmas.modules(), instance.constants(sampler::literal));
    String at = model.prefix;
    model.add(walk(instance, sampler).replace("?", at));
    for (String lemma : lemmas.ofStates()) {
      // TLC takes a false invariant that mentions no variable for a slip in the model.
      model.claim("INVARIANT", lemma, "%1$s = %1$s => %2$s".formatted(at, lemma));
    }
    for (String lemma : lemmas.ofSteps()) {
      model.claim("PROPERTY", lemma, "[][%s]_%s".formatted(lemma, at));
    }
    return model.build();
  }

  /**
   * Every sample is an initial state, so that a counterexample has one step at most. A '?' stands
   * for the prefix.
   */
  private static String walk(Instance instance, Sampler sampler) {
    List<Shape> variables = instance.signature().variables();
    List<String> samples = new ArrayList<>();
    for (int index = 1; index <= SAMPLES; index++) {
      samples.add(
          variables.stream()
              .map(shape -> instance.literal(shape, sampler::literal))
              .collect(Collectors.joining(",", "<<", "," + (index % SAMPLES + 1) + ">>")));
      sampler.step();
    }
    return """
    VARIABLE ?
    ?Walk == <<%s>>
    ?Init == ? \\in DOMAIN ?Walk%s
    ?Next == ?' = ?Walk[?][%d]%s
    """
        .formatted(
            String.join(",\n", samples),
            assignments(variables, ""),
            variables.size() + 1,
            assignments(variables, "'"));
  }

  private static String assignments(List<Shape> variables, String prime) {
    return IntStream.range(0, variables.size())
        .mapToObj(
            index ->
                " /\\ %s%s = ?Walk[?%2$s][%d]"
                    .formatted(variables.get(index).name(), prime, index + 1))
        .collect(Collectors.joining());
  }
}
