package org.gcverify.cli.report;

import java.util.Locale;

/** A kind of evidence, by the name of its command. */
public enum Engine {
  PROVE("Proof for any size"),
  CHECK("TLC on the spec"),
  CONFORM("Spec against Java"),
  EXPLORE("Explorer on the Java"),
  JPF("Java PathFinder"),
  TIMING("Timing");

  private final String title;

  Engine(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }

  public String command() {
    return name().toLowerCase(Locale.ROOT);
  }
}
