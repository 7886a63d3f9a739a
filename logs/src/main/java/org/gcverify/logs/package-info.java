/** Judges the event log of any collector. The rules are specs/event-log/EventLog.tla. */
@NullMarked
package org.gcverify.logs;

import org.jspecify.annotations.NullMarked;
