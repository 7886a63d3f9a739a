/** Runs Java PathFinder on the harness, and checks that its search was whole. */
@NullMarked
package org.gcverify.conformance.jpf;

import org.jspecify.annotations.NullMarked;
