/** What a JVM has recorded of a real run, and the figures that follow from it. */
@NullMarked
package org.gcverify.timing.recording;

import org.jspecify.annotations.NullMarked;
