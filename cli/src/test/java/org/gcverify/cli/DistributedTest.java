package org.gcverify.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.SystemUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** TLC's distributed mode, on the loopback. */
class DistributedTest {
  @TempDir Path folder;
  private String address;

  @BeforeEach
  void findAFreePort() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      address = "127.0.0.1:" + free.getLocalPort();
    }
  }

  private Launched server(String words) throws Exception {
    Launched server = Launched.in(folder, "check " + words + " --distributed --listen " + address);
    Launched.await(() -> server.printed().contains("is ready") || !server.process().isAlive());
    return server;
  }

  private Launched worker() throws IOException {
    return Launched.in(folder, "worker " + address + " --workers 1");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void twoWorkersCountTheExplorersStatesEvenIfOneIsKilled(boolean killsOne) throws Exception {
    String design = "mark-sweep --set globals=2 --property NoFreeTouched";
    long states = Run.of("explore " + design + " --json").json().path("distinctStates").asLong();
    try (Launched server = server(design);
        Launched one = worker();
        Launched other = worker()) {
      Launched.await(() -> StringUtils.countMatches(server.printed(), "Registration") == 2);
      if (killsOne) {
        one.process().descendants().forEach(ProcessHandle::destroyForcibly);
      }

      assertThat(server.exit()).as(server.printed()).isZero();
      assertThat(server.printed())
          .contains(
              String.format(Locale.ROOT, "\n%,d distinct states", states),
              "threads: 2, of which " + (killsOne ? 1 : 0),
              "no authentication",
              "no liveness");
      assertThat(other.exit()).isZero();
      assertThat(one.exit()).isEqualTo(killsOne ? 3 : 0);
    }
  }

  @Test
  void aFailureComesWithAWholeTrace() throws Exception {
    try (Launched server = server("mark-sweep --set allocate=white");
        Launched worker = worker()) {
      assertThat(server.exit()).isEqualTo(1);
      assertThat(server.printed())
          .contains("violated: NoLiveFreed", "frees A", "Not checked: ContentsPreserved");
      assertThat(worker.exit()).isZero();
    }
  }

  @Test
  void withoutAWorkerNothingHolds() {
    assertThat(Run.of("check mark-sweep --distributed --timeout 3s --listen", address).exit())
        .isEqualTo(3);
  }

  @Test
  void whatItCannotDoIsRefused() throws IOException {
    Run.of("check mark-sweep --distributed --property CycleTerminates")
        .assertRefused("only invariants");
    Run.of("check ../specs/mark-sweep/MarkSweep.tla --distributed")
        .assertRefused("only invariants");
    Run.of("check mark-sweep --listen", address).assertRefused("only with --distributed");
    Run.of("worker 127.0.0.1:0").assertRefused("not a host and port");
    try (ServerSocket taken = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      Run.of("check mark-sweep --distributed --listen 127.0.0.1:" + taken.getLocalPort())
          .assertRefused("cannot listen");
    }
  }

  @Test
  void aModuleOfTheUsersIsSearchedAndItsServerTakesOneAddressOnly() throws Exception {
    Files.writeString(
        folder.resolve("Clock.tla"),
        """
        ---- MODULE Clock ----
        EXTENDS Naturals
        VARIABLE hour
        Init == hour = 0
        Next == hour' = (hour + 1) % 12
        InRange == hour < 12
        ====
        """);
    Files.writeString(folder.resolve("Clock.cfg"), "INIT Init NEXT Next INVARIANT InRange");
    int port = Integer.parseInt(StringUtils.substringAfter(address, ':'));

    try (Launched server = server("Clock.tla")) {
      if (SystemUtils.IS_OS_LINUX) {
        // Linux has a second loopback address, and frees its port unless a server took them all.
        new ServerSocket(port, 0, InetAddress.getByName("127.0.0.2")).close();
      }
      try (Launched worker = worker()) {
        assertThat(server.exit()).as(server.printed()).isZero();
        assertThat(server.printed()).contains("holds: InRange", "12 distinct states");
        assertThat(worker.exit()).isZero();
      }
    }
  }
}
