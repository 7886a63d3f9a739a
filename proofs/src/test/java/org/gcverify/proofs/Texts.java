package org.gcverify.proofs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gcverify.common.child.Scratch;
import org.gcverify.common.input.Place;
import org.gcverify.common.result.Limits;
import org.gcverify.proofs.smt.Theorem;
import org.gcverify.tla.config.TlcJar;
import org.gcverify.tla.run.TlcProcess;
import org.gcverify.tla.spec.Model;
import org.gcverify.tla.spec.Sany;
import org.gcverify.tla.spec.Source;
import tla2sany.semantic.SemanticNode;

/** Modules that a test writes, by name. */
final class Texts {
  private Texts() {}

  /** Those of gcverify's theorems, to be changed. */
  static Map<String, String> shipped() {
    Map<String, String> texts = new HashMap<>();
    Library.sources().forEach((name, source) -> texts.put(name, source.text()));
    return texts;
  }

  static List<Theorem> parse(String root, Map<String, String> texts) {
    Map<String, Source> sources = sources(texts);
    try (Scratch scratch = new Scratch()) {
      return Library.parse(root, name -> Optional.ofNullable(sources.get(name)), scratch.folder());
    }
  }

  /** The body of a definition of a module. */
  static SemanticNode definition(String root, String name, Map<String, String> texts) {
    Map<String, Source> sources = sources(texts);
    try (Scratch scratch = new Scratch()) {
      return Sany.parse(
              root,
              each ->
                  Optional.ofNullable(sources.get(each))
                      .or(() -> TlcJar.bundled().standardModule(each)),
              scratch.folder())
          .root()
          .getOpDef(name)
          .getBody();
    }
  }

  /** Those of gcverify's theorems, with one change. */
  static Map<String, String> changed(String right, String wrong) {
    Map<String, String> texts = shipped();
    assertThat(String.join("", texts.values())).contains(right);
    texts.replaceAll((unused, text) -> text.replace(right, wrong));
    return texts;
  }

  /** All that stock TLC prints on the module MC, as a second opinion. */
  static String tlc(Map<String, String> texts, String config) {
    Model model = new Model("MC", sources(texts), new Source(config, Place.NOWHERE));
    return TlcProcess.runAsItIs(model, TlcProcess.Size.ANY, Limits.none(1)).output().plain();
  }

  private static Map<String, Source> sources(Map<String, String> texts) {
    Map<String, Source> sources = new HashMap<>();
    texts.forEach((name, text) -> sources.put(name, new Source(text, Place.of(name + ".tla"))));
    return sources;
  }
}
