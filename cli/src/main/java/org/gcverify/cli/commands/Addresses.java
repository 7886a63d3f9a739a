package org.gcverify.cli.commands;

import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;

/** Where a distributed search is served. */
final class Addresses {
  /** The loopback, so that nothing is open to the network unless a user says so. */
  static final String DEFAULT = "127.0.0.1:10997";

  private static final Pattern HOST_AND_PORT =
      Pattern.compile("([\\w.-]{1,253}|\\[[\\p{XDigit}:]{2,39}]):(\\d{1,5})");
  private static final int LAST_PORT = 65_535;

  private Addresses() {}

  static InetSocketAddress parse(String text) {
    Matcher parts = HOST_AND_PORT.matcher(text.strip());
    int port = parts.matches() ? Integer.parseInt(parts.group(2)) : 0;
    if (port < 1 || port > LAST_PORT) {
      throw new BadInput(
          Place.NOWHERE, BadInput.quote(text) + " is not a host and port such as " + DEFAULT);
    }
    InetSocketAddress address = new InetSocketAddress(parts.group(1), port);
    if (address.isUnresolved()) {
      throw new BadInput(Place.of(text), "no such host");
    }
    if (address.getAddress().isAnyLocalAddress()) {
      throw new BadInput(
          Place.of(text), "name the one address at which the workers reach the server");
    }
    return address;
  }
}
