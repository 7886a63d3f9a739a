import org.gcverify.impl.multiprocessor.Processor;
import org.gcverify.impl.sketch.*;

/**
 * G1: one worker drops the cards of a region that is in the collection set and has not failed
 * evacuation, while another resets both of those flags. A region here has one object. The fix is
 * inferred.
 *
 * <p>A model-labelled reduction of https://github.com/openjdk/jdk/pull/4429, and not the runtime's
 * code.
 */
public class DroppedCard extends Sketch {
  private final boolean keepsFailure =
      safeguard("stable-failure", "resets the failure flag only after the cards are redirtied");
  private final Forwarding forwarding = new Forwarding(this);

  /** The regions that may refer to others. */
  private final Cards cards = new Cards(this, "card", 1);

  private final Bag logged = new Bag(this, "logged cards");
  private final int chosen = reference("collection set");
  private final int failed = word("evacuation failed", "no", "yes");
  private final Team cleanUp = new Team(this, this::redirty, this::freeCollectionSet);

  public DroppedCard() {
    super("globals=0");
    // Only marking frees a cycle that spans regions.
    leavesGarbage();
    collector("collector", cpu -> threads.stopTheWorld(cpu, () -> collect(cpu)));
  }

  @Override
  protected void store(Processor cpu, int object, int field, int value) {
    heap.write(cpu, object, field, value);
    if (value != NULL && value != object) {
      cards.dirty(cpu, object);
    }
  }

  private void collect(Processor cpu) {
    int region = heap.blockAt(1 + cpu.choose(heap.size()));
    if (heap.isObject(cpu, region)) {
      cpu.store(chosen, region);
      heap.forEachRoot(place -> evacuate(cpu, place, region));
      cards.clean(
          cpu,
          holder -> {
            logged.add(cpu, holder);
            if (holder != region) {
              heap.forEachField(holder, place -> evacuate(cpu, place, region));
            }
          });
      int copy = cpu.load(forwarding.at(region));
      if (copy == region) {
        cpu.store(failed, 1);
      } else if (copy != NULL) {
        heap.forEachField(copy, place -> forwarding.update(cpu, place));
        logged.add(cpu, copy);
      }
      cleanUp.run(cpu);
      cpu.store(failed, 0);
    }
  }

  private void evacuate(Processor cpu, int place, int region) {
    if (cpu.load(place) == region) {
      cpu.store(place, forwarding.evacuate(cpu, region));
    }
  }

  private void redirty(Processor cpu) {
    logged.takeAll(
        cpu,
        region -> {
          boolean willBeFree = cpu.load(chosen) == region && cpu.load(failed) == 0;
          if (!willBeFree) {
            cards.dirty(cpu, region);
          }
        });
  }

  private void freeCollectionSet(Processor cpu) {
    forwarding.finish(cpu, cpu.getAndSet(chosen, NULL));
    if (!keepsFailure) {
      cpu.store(failed, 0);
    }
  }
}
