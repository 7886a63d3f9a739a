/** Ties specs/syncopation to its Java. */
@NullMarked
package org.gcverify.collectors.syncopation;

import org.jspecify.annotations.NullMarked;
