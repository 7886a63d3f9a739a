/**
 * The code that calls TLC's parsers. {@link org.gcverify.conformance.tlc.Parsers} loads it beside a
 * private copy of TLC, so no other code may name these classes.
 */
@NullMarked
package org.gcverify.conformance.tlc.parse;

import org.jspecify.annotations.NullMarked;
