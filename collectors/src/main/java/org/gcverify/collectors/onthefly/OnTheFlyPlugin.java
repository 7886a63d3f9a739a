package org.gcverify.collectors.onthefly;

import java.util.List;
import org.gcverify.collectors.BuiltIn;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.result.Colour;
import org.gcverify.common.result.Property;
import org.gcverify.common.settings.Setting;
import org.gcverify.conformance.design.Declaration;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.impl.onthefly.OnTheFly;
import org.gcverify.impl.onthefly.OnTheFlyFactory;

/** Binds specs/on-the-fly to {@link OnTheFly}. */
public final class OnTheFlyPlugin extends BuiltIn<OnTheFly> {
  private static final Property INITIALISED =
      Property.invariant(
          "PublishedIsInitialised",
          "An object's header reaches memory before a reference to it in a global or a live"
              + " field.");

  public OnTheFlyPlugin() {
    super("on-the-fly", OnTheFly.class, new OnTheFlyFactory(), OnTheFly::isCollecting);
  }

  @Override
  public void declare(Declaration<OnTheFly> it) {
    super.declare(it);
    it.summary("Mark-sweep beside the program, with ragged handshakes, on weak memory");
    it.paper("Gammie, Hosking and Engelhardt: Relaxing Safely (PLDI 2015)");
    it.cite("OnTheFly", "Gammie, Hosking and Engelhardt");
    it.multiprocessor();
    it.memoryBounds(1, 1);
    it.settings(
        Setting.choice(
            "handshake",
            "whether requests and answers bypass the store buffers",
            "signal",
            "memory"));
    it.globals(1);
    it.properties(INITIALISED);
    declareSafeguards(it);
    provedUnderScBy(
        it,
        "OnTheFly",
        design -> design.hasEverySafeguard("collector-fence", "mutator-fence", "allocation-fence"));
    it.variants(OnTheFlyPlugin::variants);
    it.leaner(design -> variants(design).subList(0, 1));
    it.validation(OnTheFlyPlugin::validate);
    it.probe((collector, design) -> new OnTheFlyProbe(collector));
  }

  private static void declareSafeguards(Declaration<OnTheFly> it) {
    it.safeguards(
        safeguard("deletion-barrier", "marks the reference that a store overwrites"),
        safeguard("insertion-barrier", "marks the reference that a store writes"),
        safeguard("idle-handshake", "lets every mutator see the phase idle before the sense flips"),
        betweenTwo(
            "flip-handshake", "lets every mutator see the new sense before any barrier marks"),
        betweenTwo("init-handshake", "turns on every barrier before any object is born marked"),
        betweenTwo("mark-handshake", "has every object born marked before any stack is marked"),
        safeguard("get-work", "collects what the mutators' barriers have marked"),
        fence("collector-fence", "lets the collector's stores be seen before its request"),
        fence("mutator-fence", "lets a mutator's stores be seen before its answer"),
        Safeguard.of(
                "allocation-fence",
                INITIALISED,
                "keeps a new object's header ahead of any store of a reference to it")
            .under("memory-model", "relaxed")
            .under("objects", 1)
            .under("slots", 1));
  }

  private static Safeguard betweenTwo(String name, String purpose) {
    return small(name, purpose).under("mutators", 2);
  }

  private static Safeguard fence(String name, String purpose) {
    return small(name, purpose).under("memory-model", "tso");
  }

  private static Safeguard small(String name, String purpose) {
    return safeguard(name, purpose).under("objects", 1).under("slots", 1);
  }

  private static List<Design> variants(Design design) {
    Design tiny = design.with("objects", 1).with("slots", 1);
    return List.of(tiny, tiny.with("globals", 0), design.with("globals", 0));
  }

  private static void validate(Design design) {
    if (design.settings().number("objects") > OnTheFly.MOST_OBJECTS) {
      throw new BadInput(
          design.settings().placeOf("objects"),
          "a work list is one word, which has room for " + OnTheFly.MOST_OBJECTS + " objects");
    }
  }

  private static final class OnTheFlyProbe extends Probe {
    private final OnTheFly collector;

    OnTheFlyProbe(OnTheFly collector) {
      super(collector);
      this.collector = collector;
    }

    @Override
    public boolean satisfies(Property invariant) {
      long published = graph.children(machine().heap().globals());
      for (long rest = graph.reachable(); rest != 0; rest &= rest - 1) {
        published |= graph.children(graph.first(rest));
      }
      return published == 0 || (published & graph.where(collector::lacksMark)) == 0;
    }

    @Override
    public Colour colourOf(int address) {
      return Colour.of(collector.isMarked(address), collector.isQueued(address));
    }
  }
}
