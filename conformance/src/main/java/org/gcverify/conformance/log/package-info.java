/**
 * Event logs: the judge of a run of any collector, and a writer for the Java collectors. The rules
 * are specs/event-log/EventLog.tla.
 */
@NullMarked
package org.gcverify.conformance.log;

import org.jspecify.annotations.NullMarked;
