package org.gcverify.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code prove FILE.tla}. */
class ProveModuleTest {
  private static final String POOL =
      """
      ---- MODULE Pool ----
      EXTENDS Naturals, FiniteSets
      CONSTANT Block \\* größer als null
      ASSUME Block # {} /\\ IsFiniteSet(Block)
      VARIABLE free
      Typed == free \\subseteq Block
      Take == \\E b \\in free : free' = free \\ {b}
      Spec == Typed /\\ free = Block /\\ [][Take /\\ Typed']_free
      ====
      """;

  private static final String THEOREMS =
      """
      ---- MODULE Safe ----
      EXTENDS Pool
      Size == Cardinality(free)
      All == Cardinality(Block)
      LEMMA Bounded == Size <= All OMITTED
      Fits == Size <= All
      THEOREM T == Spec => [](Typed /\\ Fits /\\ Fits)
      ====
      """;

  @TempDir Path folder;

  /** Both modules, with one change wherever it fits. */
  private Path write(String right, String wrong) throws IOException {
    assertThat(POOL + THEOREMS).contains(right);
    Files.writeString(folder.resolve("Pool.tla"), POOL.replace(right, wrong));
    return Files.writeString(folder.resolve("Safe.tla"), THEOREMS.replace(right, wrong));
  }

  @ParameterizedTest
  @CsvSource({"UTF-8, true", "UTF-16LE, true", "UTF-16BE, true", "ISO-8859-1, false"})
  void aTrueTheoremIsProvedHoweverItsFilesAreSaved(Charset charset, boolean hasMark)
      throws IOException {
    String mark = hasMark ? "\uFEFF" : "";
    Path spaced = Files.createDirectory(folder.resolve("my specs"));
    Files.writeString(spaced.resolve("Pool.tla"), mark + POOL.replace("\n", "\r\n"), charset);
    Path file = spaced.resolve("Safe.TLA");
    Files.writeString(file, mark + THEOREMS.replace("\n", "\r\n"), charset);
    Path exported = folder.resolve("exported");

    Run run = Run.of("prove --json", file, "--export", exported);

    JsonNode result = run.json().at("/results/0");
    assertThat(run.exit()).isZero();
    assertThat(result.path("axioms")).hasToString("[\"Bounded\"]");
    assertThat(result.path("notes").toString()).contains("checked them on 100 states");
    try (Stream<Path> files = Files.list(exported)) {
      assertThat(files).hasSize(result.path("discharged").asInt());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          Size <= All         | Size < All                       | refutes the lemma Bounded
          Size <= All         | All = 0                          | refutes the lemma Bounded
          Size <= All OMITTED | Size' <= Size OMITTED            | refutes the lemma Bounded
          Size <= All         | Size < 50                        | fails at Lemma, for Bounded
          Size <= All         | \\A k \\in Nat : Size <= All + k | The lemmas are not checked
          Block # {}          | Block # {} /\\ Block = {}        | Z3 finds no small instance
          free = Block        | FALSE                            | the theorem may be vacuous
          """)
  @Tag("thorough")
  void aFalseOrUncheckedLemmaOrAnEmptySpecProvesNothing(String right, String wrong, String why)
      throws IOException {
    Run run = Run.of("prove", write(right, wrong));

    assertThat(run.out()).contains(why).doesNotContain("holds");
    assertThat(run.exit()).isEqualTo(3);
  }

  private static final String CHAIN =
      """
      ---- MODULE Chain ----
      CONSTANTS Ref, Null
      ASSUME Null \\in Ref
      VARIABLES live, next
      Typed == live \\subseteq Ref /\\ next \\in [Ref -> Ref]
      Init == live = {} /\\ next = [r \\in Ref |-> Null]
      Link(a, b) == /\\ {a, b} \\subseteq live
      \t      /\\ next' = [next EXCEPT ![a] = b] /\\ UNCHANGED live
      Make(a) == a \\notin live \\cup {Null} /\\ live' = live \\cup {a} /\\ UNCHANGED next
      Free(a) == a \\in live /\\ live' = live \\ {a} /\\ next' = [next EXCEPT ![a] = Null]
      Next == \\E a, b \\in Ref : Make(a) \\/ Link(a, b)
      Spec == Typed /\\ Init /\\ [][Next /\\ Typed']_<<live, next>>
      Closed == \\A r \\in live : next[r] \\in live \\cup {Null}
      Inv ==\t/\\ Closed
      \t/\\ \\/ Null \\notin live
      \t   \\/ FALSE
      THEOREM T == Spec => [](Inv /\\ Closed)
      ====
      """;

  @Test
  void anInvariantThatIsOnlyTooWeakIsToldSoWithASmallHeap() throws IOException {
    Run run = Run.of("prove", Files.writeString(folder.resolve("Chain.tla"), CHAIN));

    assertThat(run.out())
        .contains("fails at Make, for Closed", "Make changes these variables:")
        .containsPattern("next: .*[AB] -> [AB]")
        .contains("the invariant is too weak, or a claim is false only in another instance");
    assertThat(run.exit()).isEqualTo(3);
  }

  @Test
  void anInvariantThatIsFalseGetsARunThatShowsIt() throws IOException {
    String freeing = CHAIN.replace(": Make(a)", ": Free(a) \\/ Make(a)");

    Run run = Run.of("prove --json", Files.writeString(folder.resolve("Chain.tla"), freeing));

    assertThat(run.json().toString())
        .contains("fails at Free, for Closed", "Closed is false in a reachable state");
    assertThat(run.exit()).isEqualTo(3);
  }

  @Test
  void aSpecThatTlcCannotRunIsToldSo() throws IOException {
    String local = CHAIN.replace("Closed ==", "LOCAL Closed ==");

    assertThat(Run.of("prove", Files.writeString(folder.resolve("Chain.tla"), local)).out())
        .contains("Make changes these variables:", "TLC cannot run this spec");
  }

  @Test
  void aTheoremOfAUsersGetsNoneOfTheWordsOfItsNamesake() throws IOException {
    assertThat(Run.of("prove Semispaces").out()).contains("It says: ");
    assertThat(Run.of("prove", write("THEOREM T", "THEOREM Semispaces")).out())
        .contains("holds")
        .doesNotContain("It says: ");
  }

  @Test
  void lemmasThatThereWasNoTimeToCheckProveNothing() throws IOException {
    Run run = Run.of("prove --timeout 1ms", write("Bounded", "Hurried"));

    assertThat(run.out()).contains("The time limit was reached before TLC");
    assertThat(run.exit()).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          EXTENDS Pool       | EXTENDS Poll   | Safe.tla:2: cannot find module 'Poll'
          MODULE Pool        | MODULE Other   | Pool.tla:1: holds the module Other
          ---- MODULE Safe   | Safe           | Safe.tla:1: a module begins with
          free = Block       | free = = Block | Pool.tla:8: Was expecting
          free = Block       | free = Blokk   | Pool.tla:8: unknown name 'Blokk'; did you mean 'Block'?
          Fits ==            | (* Fits ==     | Safe.tla:6: Lexical
          IsFiniteSet(Block) | TRUE           | Safe.tla:3: this set is not known to be finite
          free \\ {b}        | DOMAIN free    | Pool.tla:7: DOMAIN is outside the fragment
          THEOREM T ==       | THEOREM        | Safe.tla:7: a theorem needs a name
          THEOREM T ==       | T ==           | Safe.tla:1: there is no THEOREM to prove
          """)
  void badInputIsRefusedWithItsFileLineAndCause(String right, String wrong, String message)
      throws IOException {
    Run.of("prove", write(right, wrong)).assertRefused(message);
  }

  @Test
  void filesThatCannotBeUsedAreRefused() throws IOException {
    Path file = write("Fits", "Fits");
    Run.of("prove", folder.resolve("None.tla")).assertRefused("None.tla: no such file");
    Run.of("prove", Files.copy(file, folder.resolve("Safe (1).tla"))).assertRefused("only letters");

    Path naturals = Files.createDirectory(folder.resolve("Naturals.tla"));
    Run.of("prove", file).assertRefused("Naturals.tla: is a folder");
    Files.delete(naturals);
    Files.writeString(naturals, "---- MODULE Naturals ----\na <= b == FALSE\n====");
    Run.of("prove", file).assertRefused("Naturals.tla:1: has the name of a standard module");
  }

  @Test
  void aModuleMayExtendABuiltInProtocol() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("Mine.tla"),
            """
            ---- MODULE Mine ----
            EXTENDS MarkingProtocol
            NullIsFree == Null \\notin allocated
            THEOREM T == Spec => []NullIsFree
            ====
            """);

    assertThat(Run.of("prove", file).out()).startsWith("holds: NullIsFree");
  }
}
