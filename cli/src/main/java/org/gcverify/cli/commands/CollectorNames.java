package org.gcverify.cli.commands;

import java.util.Iterator;
import org.gcverify.conformance.api.Catalogue;

/** What a shell offers for a target, beside files. */
final class CollectorNames implements Iterable<String> {
  @Override
  public Iterator<String> iterator() {
    return Catalogue.names().iterator();
  }
}
