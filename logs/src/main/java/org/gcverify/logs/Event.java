package org.gcverify.logs;

import org.gcverify.common.result.Colour;
import org.jspecify.annotations.Nullable;

/**
 * One line of a log. An id is a String, a Long, or a BigDecimal that is no Long.
 *
 * @param label the field or the slot
 */
record Event(
    Op op,
    Stamp stamp,
    @Nullable Object obj,
    @Nullable Object label,
    @Nullable Object value,
    @Nullable Object to,
    @Nullable Object space,
    @Nullable Colour colour,
    boolean weak,
    boolean forward) {}
