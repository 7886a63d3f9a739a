package org.gcverify.cli.report;

import java.util.Locale;

/** A kind of evidence, by the name of its command. */
public enum Engine {
  PROVE("Proof for any size", "a proof"),
  CHECK("TLC on the spec", "TLC"),
  CONFORM("Spec against Java", "conformance"),
  EXPLORE("Explorer on the Java", "the explorer"),
  JPF("Java PathFinder", "Java PathFinder"),
  TIMING("Timing", "timing");

  private final String title;
  private final String shortTitle;

  Engine(String title, String shortTitle) {
    this.title = title;
    this.shortTitle = shortTitle;
  }

  /** Within a sentence. */
  public String shortTitle() {
    return shortTitle;
  }

  public String title() {
    return title;
  }

  public String command() {
    return name().toLowerCase(Locale.ROOT);
  }
}
