package org.gcverify.collectors.treadmill;

import org.gcverify.collectors.Expect;
import org.junit.jupiter.api.Test;

class TreadmillTest {
  @Test
  void theListsCanBreak() {
    Expect.structureCanFail(
        "treadmill", "ListIntegrity", "Treadmill", "![l] = Tail(@)]", "![l] = @]");
  }
}
