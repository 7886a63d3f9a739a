package org.gcverify.proofs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.gcverify.proofs.smt.Theorem;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class TheoremsTest {
  static Stream<Named<Theorem>> theorems() {
    return Library.theorems().stream().map(each -> Named.of(each.name(), each));
  }

  @ParameterizedTest
  @MethodSource("theorems")
  void eachIsProved(Theorem theorem) {
    Prover.Attempt attempt = Prover.prove(theorem, () -> false);

    assertThat(attempt.ending())
        .as("%s", attempt.stuckAt().map(each -> each.step() + " " + each.clause()))
        .isEqualTo(Prover.Ending.PROVED);
    assertThat(attempt.discharged()).isEqualTo(theorem.obligations().size()).isGreaterThan(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          Snapshot  | (ShadesOld /\\ RootScan = "atomic" | (RootScan = "atomic"          | Store         | OldEdgesKept
          Snapshot  | "atomic" /\\ NewIsBlack)            | "atomic")                     | Allocate      | StacksPromised
          Snapshot  | /\\ FieldsPromised /\\ Garbage     | /\\ Garbage                   | FinishMarking | KeptIsClosed
          Snapshot  | /\\ GarbageIsolated                | /\\ AllScanned                | Invariant     | GarbageStaysUnmarked
          Insertion | (ShadesNew /\\ RootScan = "rescan") | ShadesNew                    | FinishMarking | KeptIsClosed
          Insertion | (ShadesNew /\\ RootScan = "rescan") | RootScan = "rescan"          | Store         | StrongTricolour
          Forwarding | SetSlot(t, s, Forwarded(field[n][f]), | SetSlot(t, s, field[n][f], | Load | InToSpace
          Forwarding | ![n][f] = Forwarded(field[n][f])] \\* redirect | ![n][f] = field[n][f]] | ScanField | ScannedFieldsRedirected
          Heaplets   | Shade(Collector \\ {Home[n]}, Children(n), | Shade(Collector \\ {Home[n]}, {}, | Uncross | WeakTricolour
          Counting   | IF c = Limit THEN c ELSE IF c > k | IF c > k | FreeUncounted | CountsExact
          Handoff    | IF n \\notin young /\\ v \\in young | IF FALSE | Store | RememberedSetComplete
          Handoff    | THEN marked \\cup {to} | THEN marked | Move | Tidy
          Hybrid    | ShadesOld /\\ ShadesNew            | ShadesOld                     | Store         | NewEdgesMarked
          Hybrid    | ShadesOld /\\ ShadesNew            | ShadesOld /\\ ~ShadesOld      | Init          | possible
          """)
  void withoutASafeguardOrAClauseTheProofFailsAndSaysWhere(
      String name, String right, String wrong, String step, String clause) {
    Map<String, String> sources = new HashMap<>(Library.sources());
    sources.replaceAll((unused, text) -> text.replace(right, wrong));
    String root =
        Map.of(
                    "Forwarding",
                    "Moving",
                    "Handoff",
                    "Moving",
                    "Heaplets",
                    "Heaplet",
                    "Counting",
                    "Counting")
                .getOrDefault(name, "Marking")
            + "Theorems";
    Theorem theorem =
        Library.parse(root, sources).stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow();

    Prover.Attempt attempt = Prover.prove(theorem, () -> false);

    assertThat(attempt.ending()).isEqualTo(Prover.Ending.FAILED);
    assertThat(attempt.stuckAt().map(each -> each.step() + " " + each.clause()))
        .contains(step + " " + clause);
    assertThat(attempt.model().isEmpty()).isEqualTo(clause.equals("possible"));
  }

  @Test
  void aProofThatIsCutOffIsUnknown() {
    assertThat(Prover.prove(Library.theorems().get(0), () -> true).ending())
        .isEqualTo(Prover.Ending.UNKNOWN);
  }
}
