/** The collectors on a clock, beside a program that keeps within its quotas. */
@NullMarked
package org.gcverify.impl.timed;

import org.jspecify.annotations.NullMarked;
