package org.gcverify.impl.treadmill;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.gcverify.impl.machine.Blueprint;
import org.junit.jupiter.api.Test;

/**
 * The smallest heap in which the Treadmill's allocator runs a mixed-size workload. The result does
 * not depend on the machine.
 */
class FootprintBenchmark {
  private static final int PAGE = 256;
  private static final int LARGEST = 16 * PAGE;
  private static final int[] POWERS = {4, 8, 16, 32, 64, 128, 256};
  private static final int[] ALL_POWERS = {4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096};
  private static final int[] CLOSER = {3, 4, 6, 8, 12, 16, 21, 25, 32, 42, 51, 64, 85, 128, 256};

  /** An object's words without its header, and how many allocations it outlives. */
  private record Request(int words, int lifetime) {}

  private record Variant(String name, String settings, int[] sizes, int header) {}

  private static final List<Variant> VARIANTS =
      List.of(
          new Variant("plain", "migration=off remapping=off page-filling=off", ALL_POWERS, 3),
          new Variant("migration", "remapping=off page-filling=off", POWERS, 3),
          new Variant("remapping", "remapping=eager page-filling=off", POWERS, 3),
          new Variant("sub-page techniques", "remapping=eager", CLOSER, 1));

  @Test
  void eachLayerOfTechniquesNeedsLessMemory() {
    List<Request> workload = workload(new Random(1));
    List<Integer> pages = new ArrayList<>();
    for (Variant variant : VARIANTS) {
      int frames = 16;
      while (!runs(workload, variant, frames)) {
        frames++;
      }
      pages.add(frames);
      System.out.printf(
          "%-20s %4d pages, %2.0f%% less than plain%n",
          variant.name(), frames, 100 - 100.0 * frames / pages.get(0));
    }

    assertThat(pages).isSortedAccordingTo(Comparator.reverseOrder()).doesNotHaveDuplicates();
  }

  /**
   * Six phases of 3,000 objects. Each favours other small sizes, and every other one also has large
   * objects.
   */
  private static List<Request> workload(Random random) {
    List<Request> requests = new ArrayList<>();
    for (int phase = 0; phase < 6; phase++) {
      int typical = 4 << (phase * 2 % 5);
      for (int made = 0; made < 3000; made++) {
        boolean isLarge = phase % 2 == 1 && random.nextInt(100) == 0;
        int words =
            isLarge ? PAGE + random.nextInt(LARGEST - PAGE - 3) : 1 + random.nextInt(2 * typical);
        requests.add(new Request(words, random.nextInt(50) == 0 ? 5000 : random.nextInt(1500)));
      }
    }
    return requests;
  }

  /** It collects when a request fails, and gives up if the request then fails again. */
  private static boolean runs(List<Request> workload, Variant variant, int frames) {
    Blueprint blueprint =
        Blueprint.parse(variant.settings().split(" "))
            .with("frames", frames)
            .with("page-words", PAGE)
            .with("largest-object", LARGEST);
    PagePool pool = new PagePool(blueprint, variant.sizes());
    Map<Integer, Integer> deaths = new HashMap<>();
    for (int now = 0; now < workload.size(); now++) {
      int words = workload.get(now).words() + variant.header();
      int object = pool.allocate(words);
      if (object == PagePool.NO_ROOM) {
        int time = now;
        deaths.values().removeIf(death -> death <= time);
        deaths.keySet().forEach(pool::mark);
        pool.reclaim();
        object = pool.allocate(words);
      }
      if (object == PagePool.NO_ROOM) {
        return false;
      }
      deaths.put(object, now + workload.get(now).lifetime());
    }
    return true;
  }
}
