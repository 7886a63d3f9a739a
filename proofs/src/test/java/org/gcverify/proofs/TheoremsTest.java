package org.gcverify.proofs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.gcverify.proofs.smt.Theorem;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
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
  @Tag("thorough")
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
          Snapshot  | TakesSnapshot == Barrier \\in {"deletion", | TakesSnapshot == Barrier \\in {"steele", | Store | OldEdgesKept
          Snapshot  | "atomic" /\\ NewIsBlack | "atomic" | Allocate | StacksPromised
          Snapshot  | \\/ (marking /\\ f \\in Weak[n]) | \\/ FALSE | Load | StacksPromised
          Snapshot  | \\A f \\in Weak[n] : field[n][f] \\in marked \\cup {Null} | TRUE | FinishMarking | KeptIsClosed
          Snapshot  | Shade({}, allocated) | Shade({}, Ref) | ScanAmbiguous | Tidy
          Insertion | "steele"} /\\ RootScan = "rescan" | "steele"} | FinishMarking | KeptIsClosed
          Insertion | Active({"steele"}) | FALSE | Store | StrongTricolour
          ReadBarrier | Active({"read"}) | FALSE | Load | StacksMarked
          Hybrid    | == Barrier = "hybrid" | == Barrier = "deletion" | Store | NewEdgesMarked
          Hybrid    | == Barrier = "hybrid" | == Barrier = "hybrid" /\\ Barrier = "read" | Init | possible
          Compaction | leaving = {} /\\ stacksUpdated | leaving = {} | Resume | ClosedWhileRunning
          Semispaces | ELSE ~Uncopied(field[n][f]) /\\ Put | ELSE Put | Load | InToSpace
          Replication | IF Replicating /\\ copy[n] # Null THEN | IF FALSE THEN | Store | ReplicasAgree
          Snapshot  | /\\ FieldsPromised /\\ Garbage     | /\\ Garbage                   | Load          | StacksPromised
          Snapshot  | /\\ GarbageIsolated                | /\\ AllScanned                | Invariant     | GarbageStaysUnmarked
          Forwarding | SetSlot(t, s, Forwarded(field[n][f]), | SetSlot(t, s, field[n][f], | Load | InToSpace
          Forwarding | ![n][f] = Forwarded(field[n][f])] \\* redirect | ![n][f] = field[n][f]] | ScanField | ScannedFieldsRedirected
          Heaplets   | Shade(Collector \\ {Home[n]}, Children(n), | Shade(Collector \\ {Home[n]}, {}, | Uncross | WeakTricolour
          Counting   | IF c = Limit THEN c ELSE IF c > k | IF c > k | FreeUncounted | CountsExact
          Counting   | IF marking /\\ p \\notin OnStack | IF FALSE | Write | OldEdgesKept
          Counting   | toBeFreed /\\ ~marking | toBeFreed | FreeUncounted | OldEdgesKept
          Counting   | (IF marking THEN marked \\cup {b} ELSE marked) | marked | Allocate | PlacesPromised
          Counting   | unreleased = {} /\\ UNCHANGED unreleased | UNCHANGED unreleased | SweepDead | CountsExact
          Heaplets   | IF hold[PageOf[b]] > 0 THEN | IF FALSE THEN | Delete | OpenBlocksStay
          Heaplets   | \\A c \\in Collector : scanning[c] # b | TRUE | FreeRetired | OpenBlocksStay
          Heaplets   | cross' = cross \\ {b} | cross' = cross | Delete | Tidy
          Semispaces | ![n][f] = Current(field[n][f])] | ![n][f] = Null] | FixField | Faithful
          Replication | ELSE IF n = Globals THEN Flipped(field[n][f]) | ELSE IF n = Globals THEN Null | EndCycle | Faithful
          Compaction | ![to] = field[b]] | ![to] = Blank] | Move | ReferencesLead
          OnTheFly | Owes(t, {field[n][f], v}) | Owes(t, {v}) | BeginStore | OldValuesAreMarked
          OnTheFly | Owes(t, {field[n][f], v}) | Owes(t, {field[n][f]}) | BeginStore | ValuesAreMarked
          OnTheFly | Handshake("idle", "flipped") | Passes("idle", "flipped", {}) /\\ UNCHANGED sweepVars | Flip | SwapsAreSound
          OnTheFly | Handshake("flipped", "starting") | Passes("flipped", "starting", {}) /\\ UNCHANGED sweepVars | Activate | ValuesAreMarked
          OnTheFly | Handshake("starting", "blackening") | Passes("starting", "blackening", {}) /\\ UNCHANGED sweepVars | BlackenNew | NewObjects
          OnTheFly | Handshake("tracing", "gathering") | Passes("tracing", "gathering", {}) /\\ UNCHANGED sweepVars | AskForWork | WorkShows
          RacingHeaplets | IsRoot(h, b) /\\ held[h] = b | held[h] = b | OpenBlock | ScansAreSafe
          RacingHeaplets | /\\ holds[b] = 0 /\\ Dooms | /\\ Dooms | TestHolds | ScansAreSafe
          RacingHeaplets | colour[b] = "retired" /\\ holds | colour[b] = White(h) /\\ holds | TestHolds | ScansAreSafe
          RacingHeaplets | victim[h] # Null /\\ pending[h] = NoFields | victim[h] # Null | Retire | ScansAreSafe
          RacingHeaplets | /\\ stopped[h] = Mutator /\\ | /\\ | BeginMarking | PausesExclude
          RacingHeaplets | mailbox[t] = "run" /\\ mailbox' | mailbox' | Stop | PausesExclude
          RacingHeaplets | Shades(t, field[n][f], "none") | UNCHANGED shadeVars | BeginStore | StoresShade
          RacingHeaplets | IF r = Null \\/ (h | IF r = Null \\/ h \\notin marking \\/ (h | ScanField | DeletionsShade
          Handoff    | IF n \\notin young /\\ v \\in young | IF FALSE | Store | RememberedSetComplete
          Handoff    | THEN marked \\cup {to} | THEN marked | Move | Tidy
          """)
  @Tag("thorough")
  void withoutASafeguardOrAClauseTheProofFailsAndSaysWhere(
      String name, String right, String wrong, String step, String clause) {
    String root = Library.protocolOf(name).orElseThrow().replace("Protocol", "Theorems");
    Theorem theorem =
        Texts.parse(root, Texts.changed(right, wrong)).stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow();

    Prover.Attempt attempt = Prover.prove(theorem, () -> false);

    assertThat(attempt.ending()).isEqualTo(Prover.Ending.FAILED);
    assertThat(attempt.stuckAt().map(each -> each.step() + " " + each.clause()))
        .contains(step + " " + clause);
    assertThat(attempt.model().isEmpty()).isEqualTo(clause.equals("possible"));
  }

  @ParameterizedTest
  @MethodSource("theorems")
  void eachAboutAProtocolIsStatedInWords(Theorem theorem) {
    assertThat(Statement.of(theorem.name()).isPresent())
        .isEqualTo(Library.protocolOf(theorem.name()).isPresent());
  }

  @Test
  void aProofThatIsCutOffIsUnknown() {
    assertThat(Prover.prove(Library.theorems().get(0), () -> true).ending())
        .isEqualTo(Prover.Ending.UNKNOWN);
  }
}
