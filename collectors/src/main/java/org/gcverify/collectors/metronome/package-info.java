/** Ties specs/metronome to its Java. */
@NullMarked
package org.gcverify.collectors.metronome;

import org.jspecify.annotations.NullMarked;
