package org.gcverify.collectors;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.gcverify.common.input.JsonFile;
import org.gcverify.common.input.Place;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Property;
import org.gcverify.conformance.api.Catalogue;
import org.gcverify.conformance.design.Design;

/** Shorthand for tests. */
public final class Designs {
  public static final Limits ONE_WORKER = Limits.none(1);
  public static final Limits TWO_WORKERS = Limits.none(2);
  public static final Path ROOT = Path.of("..");

  /** Whether the searches that take TLC minutes are wanted: {@code mvn verify -Ddeep}. */
  public static final boolean DEEP = Boolean.getBoolean("deep");

  private Designs() {}

  /** A design from words such as "mark-sweep barrier=none objects=1". */
  public static Design design(String words) {
    List<String> parts = List.of(words.strip().split("\\s+"));
    Design design = Design.defaults(Catalogue.named(parts.get(0), Place.NOWHERE));
    for (String part : parts.subList(1, parts.size())) {
      String[] pair = part.split("=", 2);
      design = design.with(pair[0], design.setting(pair[0], Place.NOWHERE).interpret(pair[1]));
    }
    return design;
  }

  public static List<Property> only(Design design, String property) {
    return List.of(design.property(property, Place.NOWHERE));
  }

  public static Limits within(Duration time) {
    return new Limits(Instant.now().plus(time), 2, null, line -> {});
  }

  /** The expected results that lie beside a collector's spec. */
  public static JsonNode manifestOf(String collector) {
    return new JsonFile(ROOT.resolve("specs/" + collector + "/manifest.json"), 1).root();
  }

  /** The words of the designs that the manifests list for one kind of test. */
  public static List<String> listed(String kind) {
    List<String> all =
        Catalogue.names().stream()
            .flatMap(
                name ->
                    manifestOf(name)
                        .path("designs")
                        .path(kind)
                        .valueStream()
                        .map(settings -> (name + " " + settings.asText()).strip()))
            .toList();
    assertThat(all).as(kind).isNotEmpty();
    return all;
  }
}
