import org.gcverify.conformance.api.Verifier;
import org.junit.jupiter.api.Test;

class MyCollectorTest {
  private final Verifier verifier = Verifier.of(new MyCollector());

  @Test
  void itHolds() {
    verifier.explore().assertHolds();
  }

  @Test
  void withoutItsBarrierALiveObjectIsFreed() {
    verifier.with("deletion-barrier", "off").explore().assertViolates("NoLiveFreed");
  }
}
