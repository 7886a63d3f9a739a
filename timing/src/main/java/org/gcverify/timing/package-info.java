/** The figures of an application, runs in virtual time, and what those measure. */
@NullMarked
package org.gcverify.timing;

import org.jspecify.annotations.NullMarked;
