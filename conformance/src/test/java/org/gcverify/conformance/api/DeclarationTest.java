package org.gcverify.conformance.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gcverify.common.result.Property;
import org.gcverify.common.settings.Setting;
import org.gcverify.conformance.design.Declaration;
import org.gcverify.conformance.design.Parts;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.design.Situation;
import org.gcverify.conformance.design.Symmetry;
import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.marksweep.Barrier;
import org.gcverify.impl.marksweep.MarkSweep;
import org.gcverify.impl.marksweep.RootScan;
import org.gcverify.impl.memory.Register;
import org.gcverify.impl.tracing.Phase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The optional parts of a plugin, as a user would get them wrong. */
class DeclarationTest {
  private static final Property OWN = Property.invariant("Own", "Something holds.");

  private record Mine(Consumer<Declaration<MarkSweep>> parts) implements Plugin<MarkSweep> {
    @Override
    public String name() {
      return "mine";
    }

    @Override
    public MarkSweep build(Blueprint blueprint) {
      return new MarkSweep(blueprint.bounds(), Barrier.HYBRID, RootScan.PER_THREAD, true);
    }

    @Override
    public boolean isCollecting(MarkSweep collector) {
      return collector.phase() != Phase.IDLE;
    }

    @Override
    public void declare(Declaration<MarkSweep> it) {
      parts.accept(it);
    }
  }

  private static Arguments mistake(String complaint, Consumer<Declaration<MarkSweep>> parts) {
    return Arguments.of(complaint, parts);
  }

  static Stream<Arguments> mistakes() {
    return Stream.of(
        mistake("declared twice", it -> it.settings(Setting.number("objects", 1, 1, 1, "again"))),
        mistake(
            "a name that gcverify uses",
            it -> it.settings(Setting.number("blocks", 1, 1, 1, "again"))),
        mistake("lower-case letters", it -> it.settings(Setting.toggle("My Switch", true, ""))),
        mistake("must be from 1 to 2", it -> it.bounds(Setting.number("depth", 3, 1, 2, ""))),
        mistake(
            "every collector has", it -> it.properties(Property.invariant("NoLiveFreed", "True."))),
        mistake("named as in TLA+", it -> it.properties(Property.invariant("A\nINVARIANT B", ""))),
        mistake(
            "only the judge knows harms",
            it -> it.properties(new Property("Hurt", Property.Kind.HARM, ""))),
        mistake("not declared", it -> it.safeguards(Safeguard.of("guard", OWN, ""))),
        mistake("claimOnlyIf takes", it -> it.claimOnlyIf(Property.NO_LIVE_FREED, design -> false)),
        mistake(
            "every collector has the situation",
            it -> it.situation(Situation.GARBAGE_FREED, design -> false)),
        mistake("a theorem needs a spec", it -> it.theorem(design -> Optional.of("Snapshot"))),
        mistake("a part needs", it -> it.parts(new Parts("region", List.of(), List.of()))),
        mistake("must override satisfies", it -> it.properties(OWN)),
        mistake("must override awaited", it -> it.properties(Property.liveness("Ends", ""))),
        mistake(
            "the collector that it is given",
            it ->
                it.probe(
                    (collector, design) ->
                        new Probe(new Mine(none -> {}).build(design.blueprint())))),
        mistake(
            "must not change the safeguard 'guard'",
            it -> {
              it.safeguards(Safeguard.of("guard", Property.NO_LIVE_FREED, ""));
              it.blueprint((design, words) -> words.with("guard", "off"));
            }),
        mistake(
            "'most', which is not declared",
            it -> it.validation(design -> design.settings().number("most"))),
        mistake(
            "just when the plugin's isCollecting",
            it ->
                it.probe(
                    (collector, design) ->
                        new Probe(collector) {
                          @Override
                          public long cyclesUnderWay() {
                            return collector.phase() == Phase.MARKING ? 1 : 0;
                          }
                        })),
        mistake("no mutator a step 'Drop'", it -> it.mutatorsAnswer("Drop")),
        mistake("SLOTS_AND_THREADS", it -> it.symmetry(design -> Symmetry.SLOTS_AND_THREADS)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("mistakes")
  void aMistakeIsRefusedByName(String complaint, Consumer<Declaration<MarkSweep>> parts) {
    assertThatThrownBy(
            () -> Verifier.of(new Mine(parts)).with("mutators", 2).with("slots", 1).explore())
        .hasMessageContaining(complaint);
  }

  @ParameterizedTest
  @CsvSource({"2, holds", "1, violated"})
  void anOwnInvariantIsJudgedUnderAnOwnSetting(int most, String verdict) {
    Plugin<MarkSweep> plugin =
        new Mine(
            it -> {
              it.settings(Setting.number("most", 2, 1, 2, "objects in use"));
              it.properties(OWN);
              it.symmetry(design -> Symmetry.SLOTS);
              it.probe(
                  (collector, design) ->
                      new Probe(collector) {
                        @Override
                        public boolean satisfies(Property invariant) {
                          return Long.bitCount(graph.where(machine().heap()::isInUse))
                              <= design.settings().number("most");
                        }
                      });
            });

    assertThat(Verifier.of(plugin).with("most", most).explore().verdict()).isEqualTo(verdict);
  }

  @Test
  void aPropertyThatIsNotClaimedIsNamed() {
    Plugin<MarkSweep> plugin =
        new Mine(
            it -> {
              it.properties(OWN);
              it.claimOnlyIf(OWN, design -> false);
            });

    assertThat(Verifier.of(plugin).explore().toString()).contains("Own is not claimed");
  }

  /** A sweep waits until each mutator has answered, which one of them may be unable to. */
  private record Handshaking(boolean isDeclared, int answering) implements Plugin<MarkSweep> {
    @Override
    public String name() {
      return "handshake";
    }

    @Override
    public MarkSweep build(Blueprint blueprint) {
      MarkSweep collector =
          new MarkSweep(blueprint.bounds(), Barrier.DELETION, RootScan.ATOMIC, true);
      Machine machine = collector.machine();
      int mutators = blueprint.bounds().mutators();
      Register answered = new Register(machine.memory(), (1 << mutators) - 1);
      for (int thread = 0; thread < Math.min(answering, mutators); thread++) {
        int bit = 1 << thread;
        machine
            .actors()
            .get(thread)
            .step(
                "Answer",
                () -> collector.phase() == Phase.SWEEPING && (answered.get() & bit) == 0,
                () -> answered.add(bit));
      }
      // Neither changes anything, so neither can be owed, or excuse a real answer.
      machine.actors().get(mutators - 1).step("Poll", () -> true, () -> {});
      machine.addThread("spinner", Actor.Role.COLLECTOR).step("Spin", () -> true, () -> {});
      Actor gc = machine.actors().get(mutators);
      gc.runOnlyWhen(
          () ->
              collector.phase() != Phase.SWEEPING || Integer.bitCount(answered.get()) == mutators);
      machine
          .addThread("reset", Actor.Role.COLLECTOR)
          .step(
              "Reset",
              () -> collector.phase() == Phase.IDLE && answered.get() != 0,
              () -> answered.set(0));
      return collector;
    }

    @Override
    public boolean isCollecting(MarkSweep collector) {
      return collector.phase() != Phase.IDLE;
    }

    @Override
    public void declare(Declaration<MarkSweep> it) {
      if (isDeclared) {
        it.mutatorsAnswer("Answer", "Poll");
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"true, 2, holds", "false, 2, violated", "true, 1, violated"})
  void aHandshakeEndsOnlyIfEachMutatorAnswers(boolean isDeclared, int answering, String verdict) {
    Result result =
        Verifier.of(new Handshaking(isDeclared, answering))
            .with("mutators", 2)
            .with("slots", 1)
            .explore();

    assertThat(result.verdict()).as("%s", result).isEqualTo(verdict);
    assertThat(result.property().orElse("CycleTerminates")).isEqualTo("CycleTerminates");
  }
}
