/** The Metronome (Bacon et al., section 2): mark-sweep that defragments as it goes. */
@NullMarked
package org.gcverify.impl.metronome;

import org.jspecify.annotations.NullMarked;
