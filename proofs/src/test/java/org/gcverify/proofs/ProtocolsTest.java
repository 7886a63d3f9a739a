package org.gcverify.proofs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gcverify.proofs.smt.Obligation;
import org.gcverify.proofs.smt.Omniscience;
import org.gcverify.proofs.smt.Theorem;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A theorem is worth no more than its protocol. */
class ProtocolsTest {
  static Stream<String> protocols() {
    return Library.sources().keySet().stream().filter(name -> name.endsWith("Protocol")).sorted();
  }

  private static List<String> faultsIn(String protocol, Map<String, String> texts) {
    String next = protocol.equals("CompactingProtocol") ? "CompactNext" : "Next";
    return Omniscience.in(Texts.definition(protocol, next, texts));
  }

  @ParameterizedTest
  @MethodSource("protocols")
  void noStepDependsOnWhatACollectorCannotKnow(String protocol) {
    assertThat(faultsIn(protocol, Texts.shipped())).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          Counting | unreleased = {} /\\ UNCHANGED | (\\A p \\in Place : holds[p] \\notin allocated \\ allocated') /\\ UNCHANGED
          Counting | b \\in toBeFreed /\\ ~marking | ~(\\E p \\in Place : holds[p] = b) /\\ ~marking
          Counting | b \\in toBeFreed /\\ ~marking | (\\A n \\in Ref : Within[n][b] = 0) /\\ ~marking
          Heaplet  | b \\in doomed /\\ allocated' | b \\notin {r \\in Ref : \\E n \\in Nodes : r \\in Children(n)} /\\ allocated'
          Heaplet  | doomed' = doomed \\cup {n | doomed' = doomed \\cup {r \\in Ref : \\A m \\in Ref : r \\notin Children(m)} \\cup {n
          Marking  | ~marking /\\ doomed = {} | ~marking /\\ \\A set \\in SUBSET Ref : Globals \\in set => doomed \\subseteq set
          Copying  | phase = "idle" /\\ from' | Blank \\in {field[n] : n \\in from} /\\ from'
          Moving   | Sweep(b) == b \\in doomed | Sweep(b) == name[b] = NoName
          """)
  void aGuardThatDoesIsRefused(String subject, String right, String wrong) {
    assertThat(faultsIn(subject + "Protocol", Texts.changed(right, wrong)))
        .singleElement()
        .asString()
        .startsWith(subject + "Protocol:");
  }

  /** These theorems list the actions again, each with its history. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Copying    | \\/ BeginCopying \\/ EndRoots | \\/ (allocated' = {} /\\ UNCHANGED <<field, stack>>) \\/ BeginCopying \\/ EndRoots
          Compacting | Run == Running /\\ Next       | Run == Next
          Compacting | \\/ BeginMarking \\/ ScanAmb  | \\/ Free(allocated) \\/ BeginMarking \\/ ScanAmb
          """)
  void aStepThatATheoremLeavesOutFailsItsProof(String subject, String right, String wrong) {
    Theorem theorem = Texts.parse(subject + "Theorems", Texts.changed(right, wrong)).get(0);

    Prover.Attempt attempt = Prover.prove(theorem, () -> false);

    assertThat(attempt.ending()).isEqualTo(Prover.Ending.FAILED);
    assertThat(attempt.stuckAt().map(Obligation::clause)).contains("NoStepIsLeftOut");
  }
}
