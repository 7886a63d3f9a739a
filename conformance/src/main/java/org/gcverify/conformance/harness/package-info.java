/** The program that Java PathFinder and Lincheck run. It keeps to plain Java. */
@NullMarked
package org.gcverify.conformance.harness;

import org.jspecify.annotations.NullMarked;
