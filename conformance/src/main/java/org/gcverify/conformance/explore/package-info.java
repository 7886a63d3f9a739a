/** Exhaustive breadth-first search of a Java collector's steps. */
@NullMarked
package org.gcverify.conformance.explore;

import org.jspecify.annotations.NullMarked;
