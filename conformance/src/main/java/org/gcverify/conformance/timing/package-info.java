/**
 * The papers' bounds on time and space, and runs of the Java collectors in virtual time that test
 * them.
 */
@NullMarked
package org.gcverify.conformance.timing;

import org.jspecify.annotations.NullMarked;
